/** The command line, the embedded stack and the benchmarks. */
@NullMarked
package dev.isoline.ops;

import org.jspecify.annotations.NullMarked;
