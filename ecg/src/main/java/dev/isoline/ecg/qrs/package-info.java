/** QRS detection: the stage, and the detectors that it chooses between. */
@NullMarked
package dev.isoline.ecg.qrs;

import org.jspecify.annotations.NullMarked;
