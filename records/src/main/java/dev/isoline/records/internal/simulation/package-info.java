/** The parts of the simulator: rhythm, wave shapes and interference. */
@NullMarked
package dev.isoline.records.internal.simulation;

import org.jspecify.annotations.NullMarked;
