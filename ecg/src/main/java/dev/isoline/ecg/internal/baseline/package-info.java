/** Resampling, and removal of baseline wander and mains hum. */
@NullMarked
package dev.isoline.ecg.internal.baseline;

import org.jspecify.annotations.NullMarked;
