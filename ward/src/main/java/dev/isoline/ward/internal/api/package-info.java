/** The REST routes and the event stream that {@code openapi.yaml} describes. */
@NullMarked
package dev.isoline.ward.internal.api;

import org.jspecify.annotations.NullMarked;
