package dev.isoline.ecg;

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
    long parameterVersion)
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
    UNCERTAIN
  }

  public Window withBaseline(@Nullable Baseline reference) {
    return new Window(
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
        reference,
        limits,
        engine,
        parameterVersion);
  }
}
