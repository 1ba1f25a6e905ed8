/** Replay, the simulated ward and the bedside gateway. */
@NullMarked
package dev.isoline.producers;

import org.jspecify.annotations.NullMarked;
