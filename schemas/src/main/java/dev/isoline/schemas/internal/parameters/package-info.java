/** Reads and changes the parameter sets on {@code ecg.parameters}. */
@NullMarked
package dev.isoline.schemas.internal.parameters;

import org.jspecify.annotations.NullMarked;
