/** Resampling, and removal of wander and mains hum. */
@NullMarked
package dev.isoline.ecg.wander;

import org.jspecify.annotations.NullMarked;
