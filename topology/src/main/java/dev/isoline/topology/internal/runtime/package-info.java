/** What the topology needs to run against real brokers: waiting, progress and restarts. */
@NullMarked
package dev.isoline.topology.internal.runtime;

import org.jspecify.annotations.NullMarked;
