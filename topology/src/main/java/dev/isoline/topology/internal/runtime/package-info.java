/** What the topology needs to run against real brokers: settings, memory, waiting and progress. */
@NullMarked
package dev.isoline.topology.internal.runtime;

import org.jspecify.annotations.NullMarked;
