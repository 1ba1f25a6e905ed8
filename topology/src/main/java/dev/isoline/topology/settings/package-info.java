/** The topology's settings, and the Kafka Streams configuration that they give. */
@NullMarked
package dev.isoline.topology.settings;

import org.jspecify.annotations.NullMarked;
