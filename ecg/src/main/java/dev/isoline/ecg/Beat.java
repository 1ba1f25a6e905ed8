package dev.isoline.ecg;

/**
 * One heartbeat. NaN is a value that was not measured.
 *
 * @param rMicros time of the R mark on the device's clock
 * @param rrMillis time since the beat before; NaN after a gap
 * @param quality likeness to the average of its kind, from 0 to 1
 */
public record Beat(
    long rMicros,
    Marks marks,
    double rrMillis,
    double qtcMillis,
    Kind kind,
    double quality,
    String engine,
    long parameterVersion)
    implements Event {

  /** The same beat with other marks. */
  public Beat with(Marks other) {
    return new Beat(rMicros, other, rrMillis, qtcMillis, kind, quality, engine, parameterVersion);
  }

  /** How a beat compares with those around it. */
  public enum Kind {
    NORMAL,
    /** The usual shape, but early. */
    PREMATURE,
    /** Another shape than most beats have. */
    ECTOPIC,
    UNKNOWN
  }
}
