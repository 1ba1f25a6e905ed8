/** Signs of the rhythm that are read from the signal itself: flutter, pacing, block, alternans. */
@NullMarked
package dev.isoline.ecg.rhythm;

import org.jspecify.annotations.NullMarked;
