/** Trains the network of the auto engine. */
@NullMarked
package dev.isoline.lab.auto;

import org.jspecify.annotations.NullMarked;
