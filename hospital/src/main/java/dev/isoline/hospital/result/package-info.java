/** Measured intervals and their patient, as HL7 and FHIR both send them. */
@NullMarked
package dev.isoline.hospital.result;

import org.jspecify.annotations.NullMarked;
