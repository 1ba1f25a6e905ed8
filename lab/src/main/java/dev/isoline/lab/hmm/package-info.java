/** Trains the {@code hmm} engine, and repeats the experiment of de Lannoy et al. */
@NullMarked
package dev.isoline.lab.hmm;

import org.jspecify.annotations.NullMarked;
