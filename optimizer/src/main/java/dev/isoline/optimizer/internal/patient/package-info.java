/** Fits one patient's own parameters to a clinician's corrections. */
@NullMarked
package dev.isoline.optimizer.internal.patient;

import org.jspecify.annotations.NullMarked;
