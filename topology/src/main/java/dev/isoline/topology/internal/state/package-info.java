/** What is stored about a bed beside its stages' snapshots, and in which format. */
@NullMarked
package dev.isoline.topology.internal.state;

import org.jspecify.annotations.NullMarked;
