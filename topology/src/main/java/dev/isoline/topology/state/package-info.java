/** What other modules may read of the topology's stored state. */
@NullMarked
package dev.isoline.topology.state;

import org.jspecify.annotations.NullMarked;
