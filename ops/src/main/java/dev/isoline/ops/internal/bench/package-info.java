/** The benchmarks of the whole pipeline, with broker, topology and load in a process each. */
@NullMarked
package dev.isoline.ops.internal.bench;

import org.jspecify.annotations.NullMarked;
