package dev.isoline.hospital.hl7;

import dev.isoline.ecg.Quantity;
import dev.isoline.hospital.result.IntervalResult;
import dev.isoline.hospital.result.LoincCode;
import dev.isoline.hospital.result.Whereabouts;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * Writes ORU^R40 for an alert, with the alarm attributes of ISO 11073-10101, and ORU^R01 for
 * intervals.
 *
 * @param authority of the patient identifiers that came without one
 */
public record OruWriter(Layout layout, String application, String facility, String authority) {
  /** Stands between the alert that a message shows and the message's id, in OBR-3. */
  static final String ID_SEPARATOR = "#";

  private static final String SENDER = "ISOLINE";
  private static final String LOCAL_CODES = "99ISOLINE";
  private static final String[] ALARM = {"196616", "MDC_EVT_ALARM", "MDC"};

  /** Where the identifiers stand. */
  public enum Layout {
    /** The alert's id in every OBR-3, and the bed's id in PV1-3.3. */
    PLAIN,
    /** As IHE's PCD-04 has them. */
    IHE,
    /** The same, and the alarm manager is asked for its answers (PCD-05). */
    IHE_ANSWERS
  }

  public byte[] alert(AlertReport alert, String controlId, Instant now) {
    String priority = alert.priority().hl7Code();
    String type = alert.technical() ? "ST" : "SP";
    List<Segment> facets =
        List.of(
            result("CWE", ALARM)
                .set(5, alert.code(), alert.text(), LOCAL_CODES)
                .setAll(8, List.of(alert.technical() ? "N" : "H", priority, type)),
            source(alert),
            attribute("68481", "MDC_ATTR_EVENT_PHASE", word(alert.phase())),
            attribute(
                "68482",
                "MDC_ATTR_ALARM_STATE",
                alert.phase() == AlertReport.Phase.END ? "inactive" : "active"),
            attribute("68483", "MDC_ATTR_ALARM_INACTIVATION_STATE", word(alert.inactivation())),
            attribute("68484", "MDC_ATTR_ALARM_PRIORITY", priority),
            attribute("68485", "MDC_ATTR_ALERT_TYPE", type));
    // R40 came with version 2.6.
    Segment header = header(controlId, now, "R40").set(12, "2.6");
    Segment request = request(alert.alertId(), alert.at(), ALARM);
    if (layout != Layout.PLAIN) {
      header
          .set(15, "AL")
          .set(16, layout == Layout.IHE_ANSWERS ? "AL" : "NE")
          .set(21, "IHE_PCD_ACM_001", "IHE PCD", "1.3.6.1.4.1.19376.1.6.1.4.1", "ISO");
      request.set(7, now);
      if (alert.phase() != AlertReport.Phase.START) {
        request
            .set(3, alert.shownId() + ID_SEPARATOR + controlId, SENDER)
            .setParts(29, 2, alert.alertId(), SENDER);
      }
    }
    List<Segment> segments = opening(header, alert.whereabouts(), request);
    for (int i = 0; i < facets.size(); i++) {
      segments.add(
          facets.get(i).set(1, "" + (i + 1)).set(4, "1.0.0.0." + (i + 1)).set(14, alert.at()));
    }
    return Segment.message(segments);
  }

  /** The status is R (not verified), F once signed, and W (wrong) when that is withdrawn. */
  public byte[] intervals(IntervalResult result, String controlId, Instant now) {
    IntervalResult.Signature signature = result.signature();
    Segment request =
        request(
                signature == null ? controlId : signature.id(),
                result.start(),
                "intervals",
                "ECG intervals",
                LOCAL_CODES)
            .set(8, result.end());
    if (signature != null) {
      request
          .set(22, signature.at())
          .set(25, signature.withdrawn() ? "C" : "F")
          .set(32, signature.user());
    }
    List<Segment> segments = opening(header(controlId, now, "R01"), result.whereabouts(), request);
    if (!result.whyNoQt().isEmpty()) {
      segments.add(new Segment("NTE").set(1, "1").set(3, "QT not measured: " + result.whyNoQt()));
    }
    for (Quantity quantity : Quantity.CODED) {
      LoincCode code = LoincCode.of(quantity, result.formula()).get(0);
      double value = result.value(quantity);
      Segment measured =
          number(value, quantity.unit(), code.loinc(), code.display(), "LN")
              .set(1, "" + (Quantity.CODED.indexOf(quantity) + 1))
              .set(14, result.start());
      if (signature != null && Double.isFinite(value)) {
        measured.set(11, signature.withdrawn() ? "W" : "F").set(16, signature.user());
      }
      segments.add(measured);
    }
    return Segment.message(segments);
  }

  private Segment source(AlertReport alert) {
    if (layout != Layout.PLAIN && alert.technical()) {
      return result("CWE", "68480", "MDC_ATTR_ALERT_SOURCE", "MDC")
          .set(5, "131328", "MDC_ECG_ELEC_POTL", "MDC");
    }
    boolean limited = !alert.technical() && Double.isFinite(alert.limitMillis());
    return number(alert.valueMillis(), "ms", alert.code(), "Value that alerted", LOCAL_CODES)
        .set(7, limited ? "<" + Math.round(alert.limitMillis()) : "");
  }

  private Segment header(String controlId, Instant now, String trigger) {
    return Segment.header(now, controlId, "ORU", trigger, "ORU_" + trigger)
        .set(4, facility)
        .set(5, application)
        .set(6, facility);
  }

  private List<Segment> opening(Segment header, Whereabouts where, Segment request) {
    // The name is required, so it is given as unspecified.
    Segment patient =
        new Segment("PID").set(1, "1").set(3, where.patient()).set(5, "", "", "", "", "", "", "U");
    Segment visit =
        new Segment("PV1")
            .set(1, "1")
            .set(2, "I")
            .set(3, "", "", where.bed(), "", "", "", "", "", where.label());
    if (layout != Layout.PLAIN) {
      patient.set(
          3,
          where.patient(),
          "",
          "",
          where.authority().isEmpty() ? authority : where.authority(),
          "MR");
      visit.set(3, location(where)).set(19, where.visit());
    }
    // HL7 has no PV1 without a PID. Receivers of the plain layout are used to that.
    return new ArrayList<>(
        where.patient().isEmpty() && layout == Layout.PLAIN
            ? List.of(header, visit, request)
            : List.of(header, patient, visit, request));
  }

  /** Where the feed gave none, the bed's id is split as the gateway would have joined it. */
  private String[] location(Whereabouts where) {
    if (!where.location().isEmpty()) {
      String[] given = {"", "", "", facility, "", "", "", "", where.label()};
      for (int i = 0; i < Math.min(4, where.location().size()); i++) {
        given[i] = where.location().get(i).isEmpty() ? given[i] : where.location().get(i);
      }
      return given;
    }
    String id = where.bed();
    int first = id.indexOf('-');
    int last = id.lastIndexOf('-');
    String pointOfCare = id.substring(0, Math.max(first, 0));
    String room = first < last ? id.substring(first + 1, last) : "";
    return new String[] {
      pointOfCare, room, id.substring(last + 1), facility, "", "", "", "", where.label()
    };
  }

  private static Segment request(String id, Instant at, String... service) {
    return new Segment("OBR").set(1, "1").set(3, id, SENDER).set(4, service).set(7, at);
  }

  private static Segment result(String valueType, String... code) {
    return new Segment("OBX").set(2, valueType).set(3, code).set(11, "R");
  }

  private static Segment number(double value, String unit, String... code) {
    Segment segment = result("NM", code).set(6, unit, unit, "UCUM");
    return Double.isFinite(value) ? segment.set(5, "" + Math.round(value)) : segment.set(11, "X");
  }

  private static Segment attribute(String code, String name, String value) {
    return result("ST", code, name, "MDC").set(5, value);
  }

  private static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
