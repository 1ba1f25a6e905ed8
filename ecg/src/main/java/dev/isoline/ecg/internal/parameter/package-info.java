/** The catalogue of declared parameters. */
@NullMarked
package dev.isoline.ecg.internal.parameter;

import org.jspecify.annotations.NullMarked;
