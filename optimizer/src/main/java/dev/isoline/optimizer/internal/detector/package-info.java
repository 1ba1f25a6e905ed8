/** Training, tuning and stress-testing the QRS detectors. */
@NullMarked
package dev.isoline.optimizer.internal.detector;

import org.jspecify.annotations.NullMarked;
