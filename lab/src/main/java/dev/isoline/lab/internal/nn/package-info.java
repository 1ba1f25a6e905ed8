/** Trains the convolutional networks: back-propagation and Adam. */
@NullMarked
package dev.isoline.lab.internal.nn;

import org.jspecify.annotations.NullMarked;
