/** The catalogue of topics, and the wire format of their values. */
@NullMarked
package dev.isoline.schemas.topic;

import org.jspecify.annotations.NullMarked;
