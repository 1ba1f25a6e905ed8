/** A Kafka Connect sink for PostgreSQL. */
@NullMarked
package dev.isoline.connect;

import org.jspecify.annotations.NullMarked;
