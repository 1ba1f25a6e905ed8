/** Reference annotations, folds by patient, and the scores of answers against them. */
@NullMarked
package dev.isoline.lab.scoring;

import org.jspecify.annotations.NullMarked;
