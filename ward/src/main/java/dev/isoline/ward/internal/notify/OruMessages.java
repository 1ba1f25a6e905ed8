package dev.isoline.ward.internal.notify;

import dev.isoline.ecg.Quantity;
import dev.isoline.hospital.hl7.Segment;
import dev.isoline.ward.internal.fhir.LoincCode;
import dev.isoline.ward.internal.notify.Notice.Event;
import dev.isoline.ward.internal.state.AlertCase;
import dev.isoline.ward.internal.state.Patient;
import dev.isoline.ward.internal.state.Reading;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/**
 * Writes ORU^R40 for an alert, with the alarm attributes of ISO 11073-10101, and ORU^R01 for
 * intervals. Results have the status R: no clinician has verified them.
 */
record OruMessages(String application, String facility) {
  private static final String LOCAL_CODES = "99ISOLINE";
  private static final String[] ALARM = {"196616", "MDC_EVT_ALARM", "MDC"};

  byte[] of(Notice notice, Instant now) {
    return Segment.message(
        notice instanceof Notice.OfAlert alert
            ? alert(alert, now)
            : intervals((Notice.OfIntervals) notice, now));
  }

  private List<Segment> alert(Notice.OfAlert notice, Instant now) {
    AlertCase alert = notice.alert();
    Patient patient = alert.patient();
    Instant at = Instant.ofEpochMilli(notice.atMillis());
    boolean clinical = !alert.technical();
    String priority = alert.priority().hl7Code();
    String type = clinical ? "SP" : "ST";
    List<Segment> facets =
        List.of(
            result("CWE", ALARM)
                .set(5, notice.kind(), notice.text(), LOCAL_CODES)
                .setAll(8, List.of(clinical ? "H" : "N", priority, type)),
            number(notice.valueMillis(), "ms", notice.kind(), "Value that alerted", LOCAL_CODES)
                .set(7, clinical ? "<" + Math.round(alert.limitMillis()) : ""),
            attribute("68481", "MDC_ATTR_EVENT_PHASE", phase(notice.event())),
            attribute(
                "68482",
                "MDC_ATTR_ALARM_STATE",
                notice.event() == Event.CLEARED ? "inactive" : "active"),
            attribute("68483", "MDC_ATTR_ALARM_INACTIVATION_STATE", inactivation(notice.event())),
            attribute("68484", "MDC_ATTR_ALARM_PRIORITY", priority),
            attribute("68485", "MDC_ATTR_ALERT_TYPE", type));
    List<Segment> segments = new ArrayList<>();
    // R40 came with version 2.6.
    segments.add(header(notice, now, "R40").set(12, "2.6"));
    if (patient != null) {
      segments.add(patient(patient.id()));
    }
    segments.add(visit(alert.bed(), alert.label()));
    segments.add(request(alert.id(), at, ALARM));
    for (int i = 0; i < facets.size(); i++) {
      segments.add(facets.get(i).set(1, "" + (i + 1)).set(4, "1.0.0.0." + (i + 1)).set(14, at));
    }
    return segments;
  }

  private List<Segment> intervals(Notice.OfIntervals notice, Instant now) {
    Reading reading = notice.reading();
    Instant start = Instant.ofEpochMilli(reading.start());
    List<Segment> segments = new ArrayList<>();
    segments.add(header(notice, now, "R01"));
    segments.add(patient(notice.patient()));
    segments.add(visit(reading.bed(), ""));
    segments.add(
        request(notice.id(), start, "intervals", "ECG intervals", LOCAL_CODES)
            .set(8, Instant.ofEpochMilli(reading.end())));
    if (!reading.hasQt()) {
      segments.add(new Segment("NTE").set(1, "1").set(3, "QT not measured: " + reading.status()));
    }
    for (Quantity quantity : Quantity.CODED) {
      LoincCode code = LoincCode.of(quantity, reading.formula()).get(0);
      segments.add(
          number(reading.value(quantity), quantity.unit(), code.loinc(), code.display(), "LN")
              .set(1, "" + (Quantity.CODED.indexOf(quantity) + 1))
              .set(14, start));
    }
    return segments;
  }

  private Segment header(Notice notice, Instant now, String trigger) {
    return Segment.header(now, notice.id(), "ORU", trigger, "ORU_" + trigger)
        .set(4, facility)
        .set(5, application)
        .set(6, facility);
  }

  /** The name is required, so it is given as unspecified. */
  private static Segment patient(String id) {
    return new Segment("PID").set(1, "1").set(3, id).set(5, "", "", "", "", "", "", "U");
  }

  private static Segment visit(String bed, String label) {
    return new Segment("PV1")
        .set(1, "1")
        .set(2, "I")
        .set(3, "", "", bed, "", "", "", "", "", label);
  }

  private static Segment request(String id, Instant at, String... service) {
    return new Segment("OBR").set(1, "1").set(3, id, "ISOLINE").set(4, service).set(7, at);
  }

  private static Segment result(String valueType, String... code) {
    return new Segment("OBX").set(2, valueType).set(3, code).set(11, "R");
  }

  private static Segment number(float value, String unit, String... code) {
    Segment segment = result("NM", code).set(6, unit, unit, "UCUM");
    return Float.isFinite(value) ? segment.set(5, "" + Math.round(value)) : segment.set(11, "X");
  }

  private static Segment attribute(String code, String name, String value) {
    return result("ST", code, name, "MDC").set(5, value);
  }

  private static String phase(Event event) {
    return switch (event) {
      case RAISED -> "start";
      case ESCALATED -> "escalate";
      case REMINDER -> "continue";
      case ACKNOWLEDGED, SNOOZED -> "update";
      case CLEARED -> "end";
    };
  }

  private static String inactivation(Event event) {
    return switch (event) {
      case ACKNOWLEDGED -> "alert-acknowledged";
      case SNOOZED -> "alarm-paused";
      case RAISED, ESCALATED, REMINDER, CLEARED -> "enabled";
    };
  }
}
