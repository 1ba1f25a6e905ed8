/** Trains the {@code cnn} engine, and repeats the experiment of Cappellazzo's thesis. */
@NullMarked
package dev.isoline.lab.cnn;

import org.jspecify.annotations.NullMarked;
