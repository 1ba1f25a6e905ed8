/** Tunes a delineator's parameters on marked beats, and measures what that is worth. */
@NullMarked
package dev.isoline.lab.tuning;

import org.jspecify.annotations.NullMarked;
