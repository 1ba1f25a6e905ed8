/** The {@code hmm} engine: a hidden semi-Markov model over wavelet coefficients. */
@NullMarked
package dev.isoline.ecg.hmm;

import org.jspecify.annotations.NullMarked;
