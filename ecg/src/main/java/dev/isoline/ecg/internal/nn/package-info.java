/** One-dimensional convolutional networks in plain Java: inference only. */
@NullMarked
package dev.isoline.ecg.internal.nn;

import org.jspecify.annotations.NullMarked;
