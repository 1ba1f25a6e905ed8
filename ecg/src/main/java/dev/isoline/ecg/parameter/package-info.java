/** The declaration of every parameter. */
@NullMarked
package dev.isoline.ecg.parameter;

import org.jspecify.annotations.NullMarked;
