/** One-dimensional convolutional networks in plain Java: inference only. */
@NullMarked
package dev.isoline.ecg.nn;

import org.jspecify.annotations.NullMarked;
