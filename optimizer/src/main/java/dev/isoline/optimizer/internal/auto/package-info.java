/** Trains the network of the auto engine. */
@NullMarked
package dev.isoline.optimizer.internal.auto;

import org.jspecify.annotations.NullMarked;
