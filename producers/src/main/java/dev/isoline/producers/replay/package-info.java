/** Plays recorded or simulated signals to {@code ecg.samples}, and reads their results back. */
@NullMarked
package dev.isoline.producers.replay;

import org.jspecify.annotations.NullMarked;
