/** Converts between the Avro records on the topics and the types of the signal chain. */
@NullMarked
package dev.isoline.schemas.mapping;

import org.jspecify.annotations.NullMarked;
