/** FHIR R4 Observations of intervals, and the search for them. */
@NullMarked
package dev.isoline.hospital.fhir;

import org.jspecify.annotations.NullMarked;
