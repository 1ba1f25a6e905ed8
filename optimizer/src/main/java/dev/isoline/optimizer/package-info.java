/** Scoring, evolution, training and the publishing service. */
@NullMarked
package dev.isoline.optimizer;

import org.jspecify.annotations.NullMarked;
