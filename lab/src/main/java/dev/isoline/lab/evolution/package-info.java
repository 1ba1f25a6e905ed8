/** Seeded, resumable, parallel evolution of parameter sets, on Jenetics. */
@NullMarked
package dev.isoline.lab.evolution;

import org.jspecify.annotations.NullMarked;
