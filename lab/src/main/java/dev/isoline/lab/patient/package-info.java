/** Fits one patient's own parameters to a clinician's corrections. */
@NullMarked
package dev.isoline.lab.patient;

import org.jspecify.annotations.NullMarked;
