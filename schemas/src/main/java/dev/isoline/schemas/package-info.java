/** Avro schemas, topics and serdes. */
@NullMarked
package dev.isoline.schemas;

import org.jspecify.annotations.NullMarked;
