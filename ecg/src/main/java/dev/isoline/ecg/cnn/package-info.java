/** The {@code cnn} engine: convolutional networks that find R, P and T in one lead. */
@NullMarked
package dev.isoline.ecg.cnn;

import org.jspecify.annotations.NullMarked;
