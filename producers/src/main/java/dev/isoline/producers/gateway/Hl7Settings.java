package dev.isoline.producers.gateway;

import dev.isoline.hospital.hl7.Hl7Message;
import dev.isoline.runtime.settings.Setting;
import dev.isoline.runtime.settings.Settings;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;

/**
 * How this site's HL7 messages are to be read.
 *
 * @param units the points of care that are monitored; all when empty
 * @param facilities those whose beds go by their plain names
 * @param zone of the times that state none, if the site has said
 */
record Hl7Settings(
    List<String> units, List<String> facilities, Optional<ZoneId> zone, String processingId) {
  private static final Setting UNITS =
      new Setting(
          "gateway.mllp.units",
          "",
          "Monitored points of care (PV1-3.1), with commas; empty is all.");
  private static final Setting FACILITIES =
      new Setting(
          "gateway.mllp.facility",
          "",
          "This site's names in PV1-3.4, with commas. Other facilities' bed ids start with their name.");
  private static final Setting ZONE =
      new Setting(
          "gateway.mllp.zone",
          "",
          "Time zone of HL7 times that state none, such as `Europe/Berlin`. Default: this machine's.");
  private static final Setting PROCESSING_ID =
      new Setting(
          "gateway.mllp.processing.id",
          "P",
          "The MSH-11 that is acted on: `P`, or `T` or `D` on a training or test system.");
  static final List<Setting> SETTINGS = List.of(UNITS, FACILITIES, ZONE, PROCESSING_ID);

  static Hl7Settings of(Settings settings) {
    if (!settings.text(PROCESSING_ID).matches("[PTD]")) {
      throw settings.refusal(PROCESSING_ID, "P, T or D");
    }
    try {
      return new Hl7Settings(
          settings.list(UNITS),
          settings.list(FACILITIES),
          settings.optional(ZONE).map(ZoneId::of),
          settings.text(PROCESSING_ID));
    } catch (DateTimeException e) {
      throw settings.refusal(ZONE, "a time zone such as Europe/Berlin");
    }
  }

  /** Why a message is not meant for this system. One that does not say counts as production. */
  Optional<String> refusalOf(Hl7Message message) {
    String stated = message.get("MSH", 11).strip();
    return processingId.equalsIgnoreCase(stated.matches("(?i)[TD]") ? stated : "P")
        ? Optional.empty()
        : Optional.of("this system acts only on messages whose MSH-11 is " + processingId);
  }
}
