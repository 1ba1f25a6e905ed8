/** The processors that carry a bed's chunks and commands through its stages to the results. */
@NullMarked
package dev.isoline.topology.internal.flow;

import org.jspecify.annotations.NullMarked;
