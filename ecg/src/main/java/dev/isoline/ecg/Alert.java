package dev.isoline.ecg;

import static dev.isoline.ecg.Alert.Priority.ADVISORY;
import static dev.isoline.ecg.Alert.Priority.HIGH;
import static dev.isoline.ecg.Alert.Priority.LOW;
import static dev.isoline.ecg.Alert.Priority.MEDIUM;

import java.util.Locale;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * A change in one alert. The bed, the kind and {@code raisedMicros} identify the alert.
 *
 * @param value milliseconds: the QTc, its rise, the PR, or how long something has been missing
 * @param wideQrs whether the value is corrected for a wide QRS
 * @param evidence the latest window, with its averaged beat and the baseline
 * @param kindName the kind's label; for {@link Kind#UNKNOWN}, the one that its sender gave it
 * @param sign what {@link Kind#TORSADE_RISK} was raised for
 */
public record Alert(
    Kind kind,
    State state,
    long timeMicros,
    long raisedMicros,
    double value,
    double limit,
    boolean wideQrs,
    @Nullable Window evidence,
    long parameterVersion,
    String kindName,
    @Nullable Sign sign)
    implements Event {

  /**
   * The one declaration of each kind of alert. The CSV files, the API, the page, the webhook, HL7,
   * the metrics and the table in {@code docs/alerts.md} take all that they say of a kind from here.
   */
  public enum Kind {
    QTC_HIGH(
        MEDIUM,
        30,
        About.QT,
        Limits::qtcHighMillis,
        "QTc high",
        "{qtc} {value} ms, limit {limit} ms",
        ""),
    QTC_RISE(
        MEDIUM,
        40,
        About.QT,
        Limits::qtcRiseMillis,
        "QTc rise",
        "{qtc} up {value} ms from baseline, limit {limit} ms",
        ""),
    PR_LONG(
        ADVISORY,
        99,
        About.HEART,
        Limits::prLongMillis,
        "PR long",
        "PR {value} ms, limit {limit} ms",
        ""),
    CANNOT_ANALYZE(
        LOW,
        80,
        About.SIGNAL,
        limits -> limits.cannotAnalyzeSeconds() * 1000.0,
        "Cannot analyse QT",
        "QT cannot be measured",
        "Check the electrodes"),
    NO_BEATS(
        MEDIUM,
        50,
        About.SIGNAL,
        limits -> limits.noBeatsSeconds() * 1000.0,
        "No beats detected",
        "no beats detected",
        "Signal but no QRS for {seconds} s. Check the patient"),
    NO_DATA(
        LOW,
        60,
        About.SIGNAL,
        limits -> limits.noDataSeconds() * 1000.0,
        "No data from monitor",
        "no ECG is arriving",
        "Check the monitor"),
    /** A kind of a later release. It is shown and sent under its own name. */
    UNKNOWN(MEDIUM, 45, About.HEART, limits -> Double.NaN, "{name}", "{name}", "Check the patient"),
    QTC_CRITICAL(
        HIGH,
        20,
        About.QT,
        limits -> Math.max(limits.qtcCriticalMillis(), limits.qtcHighMillis()),
        "QTc critical",
        "{qtc} {value} ms, critical limit {limit} ms",
        ""),
    TORSADE_RISK(
        HIGH,
        10,
        About.QT,
        Limits::qtcHighMillis,
        "Torsade risk",
        "{qtc} {value} ms with {sign}",
        "Look at the strip and check the patient"),
    VENTRICULAR_RHYTHM(
        HIGH,
        5,
        About.HEART,
        limits -> limits.ventricularSeconds() * 1000.0,
        "Ventricular rhythm",
        "ventricular rhythm for {seconds} s",
        "Check the patient. The bedside monitor is the primary alarm"),
    LEAD_OFF(
        LOW,
        70,
        About.SIGNAL,
        limits -> limits.leadOffSeconds() * 1000.0,
        "Leads off",
        "every lead is flat or missing",
        "Check the patient and the electrodes"),
    SECOND_DEVICE(
        MEDIUM,
        55,
        About.SIGNAL,
        limits -> 0,
        "Two devices on one bed",
        "a second device is sending ECG for this bed",
        "Check which monitor is on the patient, and remove or reassign the other"),
    UNUSABLE_SIGNAL(
        LOW,
        65,
        About.SIGNAL,
        limits -> Math.max(60, 4 * limits.noDataSeconds()) * 1000.0,
        "Signal cannot be used",
        "ECG is arriving but cannot be used",
        "Nothing measured for {seconds} s. Call technical support");

    private enum About {
      QT,
      HEART,
      SIGNAL
    }

    private final Priority priority;
    private final int rank;
    private final About about;

    @SuppressWarnings("ImmutableEnumChecker") // a function with no state
    private final ToDoubleFunction<Limits> limit;

    private final String title;
    private final String text;
    private final String advice;

    Kind(
        Priority priority,
        int rank,
        About about,
        ToDoubleFunction<Limits> limit,
        String title,
        String text,
        String advice) {
      this.priority = priority;
      this.rank = rank;
      this.about = about;
      this.limit = limit;
      this.title = title;
      this.text = text;
      this.advice = advice;
    }

    /** The name in files, settings and the API, and the code in HL7. */
    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }

    public Priority priority() {
      return priority;
    }

    /** The place in a list of alerts: the lower, the more pressing. */
    public int rank() {
      return rank;
    }

    /** Whether it is about the signal or the equipment, and not a finding in the patient. */
    public boolean technical() {
      return about == About.SIGNAL;
    }

    /** Whether it is one of the kinds that together make one episode of long QT. */
    public boolean aboutQt() {
      return about == About.QT;
    }

    /** Whether both are about the QT, and this is the graver. */
    public boolean graverThan(Kind other) {
      return aboutQt() && other.aboutQt() && rank < other.rank;
    }

    /** What the value is held against, in milliseconds. */
    public double limit(Limits limits) {
      return limit.applyAsDouble(limits);
    }

    /** The heading. For an unknown kind, use {@link Alert#title()}. */
    public String title() {
      return title;
    }
  }

  /**
   * A warning sign of torsade de pointes.
   *
   * @param name such as {@code bigeminy} or {@code t_wave_alternans}
   * @param micros where in the signal to look for it, on the device's clock
   */
  public record Sign(String name, long micros) {

    public String text() {
      return name.replace("t_wave", "T-wave").replace("qt", "QT").replace('_', ' ');
    }
  }

  /** How soon an alert needs an answer. */
  public enum Priority {
    HIGH,
    MEDIUM,
    LOW,
    /** Shown on the page, and sent to no pager. */
    ADVISORY;

    /** The value of {@code MDC_ATTR_ALARM_PRIORITY} in HL7. */
    public String hl7Code() {
      return this == ADVISORY ? "PN" : "P" + name().charAt(0);
    }
  }

  /** Files and pages show the name in lower case. */
  public enum State {
    RAISED,
    UPDATED,
    CLEARED,
    ACKNOWLEDGED
  }

  /** An alert of a kind that this release knows. */
  public Alert(
      Kind kind,
      State state,
      long timeMicros,
      long raisedMicros,
      double value,
      double limit,
      boolean wideQrs,
      @Nullable Window evidence,
      long parameterVersion) {
    this(
        kind,
        state,
        timeMicros,
        raisedMicros,
        value,
        limit,
        wideQrs,
        evidence,
        parameterVersion,
        kind.label(),
        null);
  }

  /** A heading, such as "QTc high". */
  public String title() {
    return fill(kind.title);
  }

  /** What was found, in one line for a pager, such as "QTc 523 ms, limit 500 ms". */
  public String text() {
    return fill(kind.text);
  }

  /** What to check; empty if the text says all. */
  public String advice() {
    return fill(kind.advice);
  }

  public Alert withoutEvidence() {
    return new Alert(
        kind,
        state,
        timeMicros,
        raisedMicros,
        value,
        limit,
        wideQrs,
        null,
        parameterVersion,
        kindName,
        sign);
  }

  private String fill(String template) {
    // A value that rounds to its limit would read as no reason for an alert.
    String near = value > limit && Math.round(value) == Math.round(limit) ? "just over " : "";
    return template
        .replace("{qtc}", wideQrs ? "QTc (corrected for wide QRS)" : "QTc")
        .replace("{value}", near + Math.round(value))
        .replace("{seconds}", Long.toString(Math.round(value / 1000)))
        .replace("{limit}", Long.toString(Math.round(limit)))
        .replace("{sign}", sign == null ? "a warning sign" : sign.text())
        .replace("{name}", kindName.replace('_', ' '));
  }
}
