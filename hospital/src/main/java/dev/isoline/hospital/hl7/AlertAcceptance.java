package dev.isoline.hospital.hl7;

import java.util.Comparator;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Somebody has accepted an alert on a phone, as an alarm manager reports it in IHE's PCD-05
 * (ORA^R41).
 *
 * @param alertId the alert that the accepted message showed
 * @param person who accepted; empty if the manager does not say
 */
public record AlertAcceptance(String alertId, String person) {
  private static final String NUMBERED = ".*" + OruWriter.ID_SEPARATOR + "\\w+";

  /**
   * Empty for every other status, such as delivered, read or rejected.
   *
   * @throws IllegalArgumentException when the message names no alert
   */
  public static Optional<AlertAcceptance> in(Hl7Message message) {
    // A manager gives our OBR-3 back in OBR-29, or in its own OBR-3.
    String alertId =
        Stream.of(message.get("OBR", 29, 2), message.get("OBR", 3), message.get("OBR", 29, 1))
            .filter(id -> id.contains(":"))
            .min(Comparator.comparing(id -> !id.matches(NUMBERED)))
            .map(
                id ->
                    id.matches(NUMBERED)
                        ? id.substring(0, id.lastIndexOf(OruWriter.ID_SEPARATOR))
                        : id)
            .orElseThrow(
                () -> new IllegalArgumentException("neither OBR-29 nor OBR-3 names an alert"));
    return message.segments().stream()
        .filter(
            segment ->
                segment.name().equals("PRT")
                    && segment.components("PRT", 3).stream().anyMatch("accepted"::equalsIgnoreCase))
        .findFirst()
        .map(participant -> new AlertAcceptance(alertId, person(participant)));
  }

  /** The id, or else the family and the given name. */
  private static String person(Hl7Message participant) {
    String id = participant.get("PRT", 5);
    return id.isEmpty()
        ? (participant.get("PRT", 5, 3) + " " + participant.get("PRT", 5, 2)).strip()
        : id;
  }
}
