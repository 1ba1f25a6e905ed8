/** The intervals as FHIR R4 Observations, to read and search. */
@NullMarked
package dev.isoline.ward.internal.fhir;

import org.jspecify.annotations.NullMarked;
