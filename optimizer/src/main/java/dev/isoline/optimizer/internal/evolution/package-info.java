/** Seeded, resumable, parallel evolution of parameter sets, on Jenetics. */
@NullMarked
package dev.isoline.optimizer.internal.evolution;

import org.jspecify.annotations.NullMarked;
