/** The wavelet delineator: a transform that no parameter affects, and the searches that read it. */
@NullMarked
package dev.isoline.ecg.wavelet;

import org.jspecify.annotations.NullMarked;
