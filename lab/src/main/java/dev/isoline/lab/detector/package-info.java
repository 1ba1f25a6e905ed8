/** Training, tuning and stress-testing the QRS detectors. */
@NullMarked
package dev.isoline.lab.detector;

import org.jspecify.annotations.NullMarked;
