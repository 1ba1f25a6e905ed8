/** Kafka Streams processors and stores around the signal stages. */
@NullMarked
package dev.isoline.topology;

import org.jspecify.annotations.NullMarked;
