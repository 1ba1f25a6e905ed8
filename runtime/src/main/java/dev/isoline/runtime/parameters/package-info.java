/** Reads and changes the parameter sets on {@code ecg.parameters}. */
@NullMarked
package dev.isoline.runtime.parameters;

import org.jspecify.annotations.NullMarked;
