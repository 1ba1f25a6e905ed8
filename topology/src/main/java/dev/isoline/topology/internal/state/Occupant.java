package dev.isoline.topology.internal.state;

import org.jspecify.annotations.Nullable;

/**
 * Who was in a bed, as release 0.1.0 stored it.
 *
 * @param id the id of the command that admitted the patient, here or in an earlier bed
 */
public record Occupant(@Nullable String id, @Nullable String patientId) {
  public static final Occupant NOBODY = new Occupant(null, null);
}
