package dev.isoline.ecg;

import java.util.Arrays;
import java.util.List;

/**
 * The one declaration of each number in a {@link Window}. The CSV files, the topics, the API, HL7,
 * FHIR and the tables in the docs take names, units and codes from here.
 */
public enum Quantity {
  HEART_RATE("Heart rate", "/min", "heartRateBpm", "hr_bpm", "8867-4"),
  PR("P-R Interval", "ms", "prMillis", "pr_ms", "8625-6"),
  QRS("QRS duration", "ms", "qrsMillis", "qrs_ms", "8633-0"),
  QT("Q-T interval", "ms", "qtMillis", "qt_ms", "8634-8"),
  QTC("Q-T interval corrected", "ms", "qtcMillis", "qtc_ms", "8636-3"),
  PR_SPREAD("Half the 90 % interval of the PR", "ms", "prSpreadMillis", "pr_spread_ms", ""),
  QT_SPREAD("Half the 90 % interval of the QT", "ms", "qtSpreadMillis", "qt_spread_ms", ""),
  WIDE_QRS_QTC(
      "Bogossian's QTc, for a QRS of 120 ms or more",
      "ms",
      "wideQrsQtcMillis",
      "wide_qrs_qtc_ms",
      ""),
  RR("The smoothed RR that the QTc is corrected for", "ms", "rrMillis", "rr_ms", ""),
  JUDGED_QTC(
      "The QTc that the limits apply to, less what a wide QRS adds",
      "ms",
      "judgedQtcMillis",
      "judged_qtc_ms",
      ""),
  VENTRICULAR_BEATS("Ventricular beats", "{count}", "ventricularBeats", "ventricular_beats", ""),
  ATRIAL_BEATS("Premature atrial beats", "{count}", "atrialBeats", "atrial_beats", ""),
  COUPLETS("Pairs of ventricular beats", "{count}", "couplets", "couplets", ""),
  RUNS("Ventricular runs", "{count}", "runs", "runs", ""),
  PAUSES("Pauses", "{count}", "pauses", "pauses", ""),
  ALTERNANS_TIME("Alternans of the QT", "ms", "alternansMillis", "alternans_ms", ""),
  ALTERNANS_VOLTAGE("Alternans of the T wave", "uV", "alternansMicrovolts", "alternans_uv", ""),
  QT_AFTER_PAUSE(
      "QT of the beats after a pause", "ms", "qtAfterPauseMillis", "qt_after_pause_ms", "");

  /** Those with a LOINC code, which the ward keeps in its trend and sends to other systems. */
  public static final List<Quantity> CODED =
      Arrays.stream(values()).filter(quantity -> !quantity.loinc.isEmpty()).toList();

  private final String title;
  private final String unit;
  private final String field;
  private final String column;
  private final String loinc;

  Quantity(String title, String unit, String field, String column, String loinc) {
    this.title = title;
    this.unit = unit;
    this.field = field;
    this.column = column;
    this.loinc = loinc;
  }

  /** What it is; with a LOINC code, the name of that code. */
  public String title() {
    return title;
  }

  /** The UCUM unit. */
  public String unit() {
    return unit;
  }

  /** Its name in Avro and in JSON. */
  public String field() {
    return field;
  }

  /** Its name in CSV. */
  public String column() {
    return column;
  }

  /** Empty if it has no code. */
  public String loinc() {
    return loinc;
  }
}
