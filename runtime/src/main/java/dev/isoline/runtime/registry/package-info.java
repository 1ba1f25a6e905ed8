/** The client of a schema registry that speaks Confluent's REST API. */
@NullMarked
package dev.isoline.runtime.registry;

import org.jspecify.annotations.NullMarked;
