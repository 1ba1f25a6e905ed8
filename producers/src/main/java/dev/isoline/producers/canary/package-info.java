/** A simulated bed that proves the whole path from signal to receiver. */
@NullMarked
package dev.isoline.producers.canary;

import org.jspecify.annotations.NullMarked;
