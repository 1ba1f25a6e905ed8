package dev.isoline.ecg;

import org.jspecify.annotations.Nullable;

/**
 * A change in one alert. The bed, the kind and {@code raisedMicros} identify the alert.
 *
 * @param value milliseconds: the QTc, its rise, the PR, or how long something has been missing
 * @param wideQrs whether the value is corrected for a wide QRS
 * @param evidence the latest window, with its averaged beat and the baseline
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
    long parameterVersion)
    implements Event {

  /** Files and pages show the name in lower case. */
  public enum Kind {
    QTC_HIGH,
    QTC_RISE,
    PR_LONG,
    CANNOT_ANALYZE,
    NO_BEATS,
    NO_DATA
  }

  /** Files and pages show the name in lower case. */
  public enum State {
    RAISED,
    UPDATED,
    CLEARED,
    ACKNOWLEDGED
  }
}
