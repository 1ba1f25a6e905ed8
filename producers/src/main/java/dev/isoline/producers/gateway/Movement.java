package dev.isoline.producers.gateway;

import dev.isoline.access.Digests;
import dev.isoline.hospital.hl7.Hl7Message;
import dev.isoline.schemas.mapping.BedIds;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What an ADT message says: where a patient is now. Of the PID segment only the identifier is read.
 *
 * @param id the same when the message is sent again
 * @param from the monitored bed that the message says was left, if any
 * @param to the monitored bed that the patient is in now, if any
 */
record Movement(String id, String patient, @Nullable String from, @Nullable String to) {
  static final int MAX_PATIENT_ID_LENGTH = 64;

  /** Admit, register, become an inpatient, cancel a discharge. */
  private static final Set<String> ARRIVALS = Set.of("A01", "A04", "A06", "A13");

  /** Transfer, cancel a transfer. */
  private static final Set<String> MOVES = Set.of("A02", "A12");

  /** Discharge, cancel an admission. */
  private static final Set<String> DEPARTURES = Set.of("A03", "A11");

  /**
   * The movement, or none for an event that moves nobody. Whatever is wrong is an {@link
   * IllegalArgumentException} that names the field.
   *
   * @param units the points of care that are monitored; all when empty
   */
  static Optional<Movement> in(Hl7Message message, List<String> units) {
    String stated = message.get("MSH", 9, 2);
    String event = stated.isEmpty() ? message.get("EVN", 1) : stated;
    if (event.equals("A17")) {
      throw new IllegalArgumentException("A17 (swap) is not taken: send transfers");
    }
    if (!ARRIVALS.contains(event) && !MOVES.contains(event) && !DEPARTURES.contains(event)) {
      return Optional.empty();
    }
    if (message.get("MSH", 10).isBlank()) {
      throw new IllegalArgumentException("MSH-10 has no message control id");
    }
    if (event.matches("A01|A02") && location(message, 3).isEmpty()) {
      throw new IllegalArgumentException("PV1-3 names no location");
    }
    String patient = patient(message);
    String here = bed(message, 3, units);
    if (DEPARTURES.contains(event)) {
      return Optional.of(new Movement(id(message, event, patient), patient, here, null));
    }
    if (MOVES.contains(event)) {
      String prior = bed(message, 6, units);
      return Optional.of(new Movement(id(message, event, patient), patient, prior, here));
    }
    // A visit to a clinic does not take a patient out of a bed.
    return Optional.ofNullable(here)
        .map(bed -> new Movement(id(message, event, patient), patient, null, bed));
  }

  /** Senders reuse control ids after a restart, so the content counts as well. */
  private static String id(Hl7Message message, String event, String patient) {
    String content =
        String.join(
            "\r",
            message.get("MSH", 3),
            message.get("MSH", 4),
            message.get("MSH", 10),
            message.get("EVN", 2),
            event,
            patient,
            location(message, 3));
    return "adt-" + Digests.sha256(content).substring(0, 32);
  }

  /** The medical record number if one is marked so, otherwise the first identifier. */
  private static String patient(Hl7Message message) {
    int recordNumber = Math.max(0, message.all("PID", 3, 5).indexOf("MR"));
    String patient = message.all("PID", 3, 1).get(recordNumber).strip();
    if (patient.isEmpty()
        || patient.length() > MAX_PATIENT_ID_LENGTH
        || patient.chars().anyMatch(Character::isISOControl)) {
      throw new IllegalArgumentException(
          "PID-3 needs a patient identifier of 1 to " + MAX_PATIENT_ID_LENGTH + " characters");
    }
    return patient;
  }

  /** A point of care with neither room nor bed is a corridor or a clinic, not a bed. */
  private static @Nullable String bed(Hl7Message message, int field, List<String> units) {
    boolean monitored = units.isEmpty() || units.contains(message.get("PV1", field).strip());
    boolean placed = !(message.get("PV1", field, 2) + message.get("PV1", field, 3)).isBlank();
    return monitored && placed ? BedIds.checked(location(message, field)) : null;
  }

  private static String location(Hl7Message message, int field) {
    return IntStream.rangeClosed(1, 3)
        .mapToObj(component -> message.get("PV1", field, component).strip())
        .filter(part -> !part.isEmpty())
        .collect(Collectors.joining("-"));
  }
}
