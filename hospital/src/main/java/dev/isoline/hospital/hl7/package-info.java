/**
 * As much of HL7 v2 as the gateway and the notifications need. No error quotes a message, and no
 * text can act as a delimiter. Tests hold it against HAPI.
 */
@NullMarked
package dev.isoline.hospital.hl7;

import org.jspecify.annotations.NullMarked;
