/** Trains the convolutional networks: back-propagation and Adam. */
@NullMarked
package dev.isoline.optimizer.internal.nn;

import org.jspecify.annotations.NullMarked;
