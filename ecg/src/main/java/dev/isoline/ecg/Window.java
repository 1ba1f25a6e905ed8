package dev.isoline.ecg;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Fifteen seconds of one bed, or less before a gap. NaN is a value that was not measured.
 *
 * @param status {@link Status#OK} when there is a QT, otherwise why there is none
 * @param rrMillis RR smoothed over about a minute, which the QTc is corrected for
 * @param wideQrsQtcMillis for a QRS of 120 ms or more, the QTc of QT less 48.5 % of the QRS
 * @param prSpreadMillis half the width of the 90 % interval of the PR
 * @param qtSpreadMillis half the width of the 90 % interval of the QT
 * @param beats how many beats were detected
 * @param statusName the status in lower case; for {@link Status#UNKNOWN}, as its sender named it
 */
public record Window(
    long startMicros,
    long endMicros,
    Status status,
    double heartRateBpm,
    double rrMillis,
    double prMillis,
    double qrsMillis,
    double qtMillis,
    double qtcMillis,
    double wideQrsQtcMillis,
    double prSpreadMillis,
    double qtSpreadMillis,
    int beats,
    @Nullable AveragedBeat averaged,
    @Nullable Baseline baseline,
    Limits limits,
    String engine,
    long parameterVersion,
    String statusName,
    Rhythm rhythm,
    Tracking tracking)
    implements Event {

  /** Whether QT was measured, or the cause. Files and pages show the name in lower case. */
  public enum Status {
    OK,
    LEAD_OFF,
    NO_BEATS,
    NOISE,
    RATE_TOO_HIGH,
    TOO_FEW_BEATS,
    FLAT_T,
    /** The end of the T wave could be in too wide a stretch. */
    UNCERTAIN,
    /** A status of a later release. */
    UNKNOWN
  }

  /** A window with none of the values that later releases added. {@link #builder} is clearer. */
  public Window(
      long startMicros,
      long endMicros,
      Status status,
      double heartRateBpm,
      double rrMillis,
      double prMillis,
      double qrsMillis,
      double qtMillis,
      double qtcMillis,
      double wideQrsQtcMillis,
      double prSpreadMillis,
      double qtSpreadMillis,
      int beats,
      @Nullable AveragedBeat averaged,
      @Nullable Baseline baseline,
      Limits limits,
      String engine,
      long parameterVersion) {
    this(
        startMicros,
        endMicros,
        status,
        heartRateBpm,
        rrMillis,
        prMillis,
        qrsMillis,
        qtMillis,
        qtcMillis,
        wideQrsQtcMillis,
        prSpreadMillis,
        qtSpreadMillis,
        beats,
        averaged,
        baseline,
        limits,
        engine,
        parameterVersion,
        status.name().toLowerCase(Locale.ROOT),
        Rhythm.UNKNOWN,
        Tracking.NONE);
  }

  /** The names of the leads that were measured. */
  public List<String> leads() {
    return tracking.leads();
  }

  /** Starts a window in which nothing is measured, under the default limits. */
  public static Builder builder(long startMicros, long endMicros, Status status) {
    return new Builder(startMicros, endMicros).status(status);
  }

  /** NaN if it was not measured. */
  public double value(Quantity quantity) {
    return switch (quantity) {
      case HEART_RATE -> heartRateBpm;
      case PR -> prMillis;
      case QRS -> qrsMillis;
      case QT -> qtMillis;
      case QTC -> qtcMillis;
      case PR_SPREAD -> prSpreadMillis;
      case QT_SPREAD -> qtSpreadMillis;
      case WIDE_QRS_QTC -> wideQrsQtcMillis;
      case RR -> rrMillis;
      case JUDGED_QTC -> judgedQtcMillis();
      case VENTRICULAR_BEATS -> rhythm.ventricularBeats();
      case ATRIAL_BEATS -> rhythm.atrialBeats();
      case COUPLETS -> rhythm.couplets();
      case RUNS -> rhythm.runs();
      case PAUSES -> rhythm.pauses();
      case ALTERNANS_TIME -> rhythm.alternansMillis();
      case ALTERNANS_VOLTAGE -> rhythm.alternansMicrovolts();
      case QT_AFTER_PAUSE -> rhythm.qtAfterPauseMillis();
    };
  }

  /** The QTc that the limits apply to: see {@link WideQrs}. */
  public double judgedQtcMillis() {
    if (limits.wideQrs() == WideQrs.BOGOSSIAN) {
      return Double.isNaN(wideQrsQtcMillis) ? qtcMillis : wideQrsQtcMillis;
    }
    double before = baseline == null ? Double.NaN : baseline.beat().marks().qrsMillis();
    return qtcMillis - WideQrs.excessMillis(qrsMillis, before);
  }

  public Window withBaseline(@Nullable Baseline reference) {
    return toBuilder().baseline(reference).build();
  }

  public Builder toBuilder() {
    Builder copy =
        builder(startMicros, endMicros, status).statusName(statusName).beats(beats).rhythm(rhythm);
    for (Quantity quantity : Quantity.values()) {
      copy.set(quantity, value(quantity));
    }
    return copy.averaged(averaged)
        .tracking(tracking)
        .baseline(baseline)
        .limits(limits)
        .madeBy(engine, parameterVersion);
  }

  /** Sets a window's values by name. */
  public static final class Builder {
    private final long startMicros;
    private final long endMicros;
    private final double[] values = new double[Quantity.values().length];
    private Status status = Status.UNKNOWN;
    private String statusName = "";
    private String rhythmName = Rhythm.UNKNOWN.name();
    private int beats;
    private @Nullable AveragedBeat averaged;
    private @Nullable Baseline baseline;
    private Tracking tracking = Tracking.NONE;
    private Limits limits = Limits.DEFAULT;
    private String engine = "auto";
    private long parameterVersion;

    private Builder(long startMicros, long endMicros) {
      this.startMicros = startMicros;
      this.endMicros = endMicros;
      Arrays.fill(values, Double.NaN);
    }

    public Builder status(Status status) {
      this.status = status;
      return statusName(status.name().toLowerCase(Locale.ROOT));
    }

    public Builder statusName(String statusName) {
      this.statusName = statusName;
      return this;
    }

    @SuppressWarnings("EnumOrdinal") // an index that is never stored
    public Builder set(Quantity quantity, double value) {
      values[quantity.ordinal()] = value;
      return this;
    }

    /** Sets the rhythm's name and all its quantities. */
    public Builder rhythm(Rhythm rhythm) {
      rhythmName = rhythm.name();
      return set(Quantity.VENTRICULAR_BEATS, rhythm.ventricularBeats())
          .set(Quantity.ATRIAL_BEATS, rhythm.atrialBeats())
          .set(Quantity.COUPLETS, rhythm.couplets())
          .set(Quantity.RUNS, rhythm.runs())
          .set(Quantity.PAUSES, rhythm.pauses())
          .set(Quantity.ALTERNANS_TIME, rhythm.alternansMillis())
          .set(Quantity.ALTERNANS_VOLTAGE, rhythm.alternansMicrovolts())
          .set(Quantity.QT_AFTER_PAUSE, rhythm.qtAfterPauseMillis());
    }

    public Builder beats(int beats) {
      this.beats = beats;
      return this;
    }

    public Builder averaged(@Nullable AveragedBeat averaged) {
      this.averaged = averaged;
      return this;
    }

    public Builder baseline(@Nullable Baseline baseline) {
      this.baseline = baseline;
      return this;
    }

    public Builder tracking(Tracking tracking) {
      this.tracking = tracking;
      return this;
    }

    public Builder limits(Limits limits) {
      this.limits = limits;
      return this;
    }

    public Builder madeBy(String engine, long parameterVersion) {
      this.engine = engine;
      this.parameterVersion = parameterVersion;
      return this;
    }

    public Window build() {
      return new Window(
          startMicros,
          endMicros,
          status,
          get(Quantity.HEART_RATE),
          get(Quantity.RR),
          get(Quantity.PR),
          get(Quantity.QRS),
          get(Quantity.QT),
          get(Quantity.QTC),
          get(Quantity.WIDE_QRS_QTC),
          get(Quantity.PR_SPREAD),
          get(Quantity.QT_SPREAD),
          beats,
          averaged,
          baseline,
          limits,
          engine,
          parameterVersion,
          statusName,
          new Rhythm(
              rhythmName,
              get(Quantity.VENTRICULAR_BEATS),
              get(Quantity.ATRIAL_BEATS),
              get(Quantity.COUPLETS),
              get(Quantity.RUNS),
              get(Quantity.PAUSES),
              get(Quantity.ALTERNANS_TIME),
              get(Quantity.ALTERNANS_VOLTAGE),
              get(Quantity.QT_AFTER_PAUSE)),
          tracking);
    }

    @SuppressWarnings("EnumOrdinal")
    private double get(Quantity quantity) {
      return values[quantity.ordinal()];
    }
  }
}
