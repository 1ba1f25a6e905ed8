package dev.isoline.topology.internal.state;

import org.jspecify.annotations.Nullable;

/**
 * Who is in a bed.
 *
 * @param id the id of the command that admitted the patient, here or in an earlier bed
 */
public record Occupant(@Nullable String id, @Nullable String patientId) {
  public static final Occupant NOBODY = new Occupant(null, null);
}
