package dev.isoline.ecg;

/**
 * One bed's clinical rules.
 *
 * @param sustainSeconds how long QTc or PR must be over its limit, of twice that much measured time
 * @param cannotAnalyzeSeconds the time in a third of which there must be a QT
 * @param noBeatsSeconds how long there may be signal but no QRS
 * @param noDataSeconds how long nothing may arrive
 * @param qtcCriticalMillis a higher {@code qtcHighMillis} takes its place
 * @param criticalSeconds the sustained time for a critical QTc and for the risk of torsade
 * @param ventricularSeconds how long a ventricular rhythm may last
 * @param leadOffSeconds how long every lead may be flat or missing
 */
public record Limits(
    QtcFormula formula,
    double qtcHighMillis,
    double qtcRiseMillis,
    double prLongMillis,
    int sustainSeconds,
    int cannotAnalyzeSeconds,
    int noBeatsSeconds,
    int noDataSeconds,
    double qtcCriticalMillis,
    int criticalSeconds,
    int ventricularSeconds,
    int leadOffSeconds,
    WideQrs wideQrs) {

  public static final Limits DEFAULT =
      new Limits(QtcFormula.FRIDERICIA, 500, 60, 200, 300, 600, 4, 15);

  /**
   * Refuses, with an {@link IllegalArgumentException} that names the value, what is out of bounds.
   */
  public Limits {
    check("QTc limit", qtcHighMillis, 300, 800, "ms");
    check("QTc rise limit", qtcRiseMillis, 10, 300, "ms");
    check("PR limit", prLongMillis, 100, 500, "ms");
    check("time over a limit", sustainSeconds, 15, 3600, "s");
    check("time without QT", cannotAnalyzeSeconds, 30, 7200, "s");
    check("time without beats", noBeatsSeconds, 2, 60, "s");
    check("time without data", noDataSeconds, 2, 3600, "s");
    check("critical QTc limit", qtcCriticalMillis, 300, 800, "ms");
    check("time over the critical limit", criticalSeconds, 15, 600, "s");
    check("time in a ventricular rhythm", ventricularSeconds, 4, 120, "s");
    check("time with leads off", leadOffSeconds, 4, 600, "s");
  }

  /** These limits, and the defaults for the rest. */
  public Limits(
      QtcFormula formula,
      double qtcHighMillis,
      double qtcRiseMillis,
      double prLongMillis,
      int sustainSeconds,
      int cannotAnalyzeSeconds,
      int noBeatsSeconds,
      int noDataSeconds) {
    this(
        formula,
        qtcHighMillis,
        qtcRiseMillis,
        prLongMillis,
        sustainSeconds,
        cannotAnalyzeSeconds,
        noBeatsSeconds,
        noDataSeconds,
        550,
        60,
        10,
        15,
        WideQrs.EXCESS_WIDTH);
  }

  private static void check(String name, double value, int min, int max, String unit) {
    if (!(value >= min && value <= max)) {
      throw new IllegalArgumentException(
          name + " " + value + " " + unit + " is outside " + min + " to " + max + " " + unit);
    }
  }
}
