/** The catalogue of declared parameters. */
@NullMarked
package dev.isoline.ecg.parameter;

import org.jspecify.annotations.NullMarked;
