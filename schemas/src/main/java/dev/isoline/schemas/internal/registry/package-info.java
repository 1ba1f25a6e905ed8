/** The client of a schema registry that speaks Confluent's REST API. */
@NullMarked
package dev.isoline.schemas.internal.registry;

import org.jspecify.annotations.NullMarked;
