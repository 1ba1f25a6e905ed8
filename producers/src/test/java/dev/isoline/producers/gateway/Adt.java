package dev.isoline.producers.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.isoline.hospital.hl7.Hl7Message;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Writes an ADT message. Times are minutes of one day, and the control id counts with them. */
final class Adt {
  private final String event;
  private final int minute;
  private final List<String> segments = new ArrayList<>();
  private int recordedMinute;
  private int controlId;
  private String zone = "";

  Adt(String event, int minute) {
    this.event = event;
    this.minute = minute;
    recordedMinute = minute;
    controlId = minute;
  }

  /** An inpatient's message. The patient may have an authority, as in {@code P1^^^NORTH}. */
  static Adt of(
      String event, int minute, String patient, String visit, String location, String prior) {
    return new Adt(event, minute).patient(patient).visit("I", visit, location, prior);
  }

  Adt patient(String patient) {
    return segment("PID|1||" + patient);
  }

  Adt visit(String patientClass, String visit, String location, String prior) {
    return segment(
        "PV1|1|" + patientClass + "|" + location + "|||" + prior + "|".repeat(13) + visit);
  }

  Adt segment(String segment) {
    segments.add(segment);
    return this;
  }

  Adt recordedAt(int later) {
    recordedMinute = later;
    controlId = later;
    return this;
  }

  Adt numbered(int number) {
    controlId = number;
    return this;
  }

  Adt inUtc() {
    zone = "+0000";
    return this;
  }

  /** The code of the acknowledgement. */
  String sentTo(AdtResponder gateway) throws InterruptedException {
    byte[] message = text().replace('\n', '\r').getBytes(UTF_8);
    return Hl7Message.parse(gateway.answer(message, "mllp").get(0)).get("MSA", 1);
  }

  @Override
  public String toString() {
    return controlId
        + " "
        + event
        + " "
        + String.join(" ", segments).replaceAll("P(ID|V1)\\|1|\\|+", " ").replaceAll(" +", " ");
  }

  private String text() {
    return "MSH|^~\\&|HIS|GENERAL|||%s||ADT^%s|M%d|P|2.5.1\nEVN||%s||||%s\n%s\n"
        .formatted(
            time(recordedMinute),
            event,
            controlId,
            time(recordedMinute),
            time(minute),
            String.join("\n", segments));
  }

  private String time(int minutes) {
    return LocalDateTime.of(2020, 3, 1, 0, 0)
            .plusMinutes(minutes)
            .format(DateTimeFormatter.ofPattern("uuuuMMddHHmm", Locale.ROOT))
        + zone;
  }
}
