/** Trains the {@code cnn} engine, and repeats the experiment of Cappellazzo's thesis. */
@NullMarked
package dev.isoline.optimizer.internal.cnn;

import org.jspecify.annotations.NullMarked;
