/** The connection to a cluster: its topics, and reading and writing them. */
@NullMarked
package dev.isoline.runtime.kafka;

import org.jspecify.annotations.NullMarked;
