/** Avro schemas, topics, serdes and the registry client. */
@NullMarked
package dev.isoline.schemas;

import org.jspecify.annotations.NullMarked;
