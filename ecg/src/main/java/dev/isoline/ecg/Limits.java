package dev.isoline.ecg;

/**
 * One bed's clinical rules.
 *
 * @param sustainSeconds how long QTc or PR must stay over its limit
 * @param cannotAnalyzeSeconds how long there may be no QT
 * @param noBeatsSeconds how long there may be signal but no QRS
 * @param noDataSeconds how long nothing may arrive
 */
public record Limits(
    QtcFormula formula,
    double qtcHighMillis,
    double qtcRiseMillis,
    double prLongMillis,
    int sustainSeconds,
    int cannotAnalyzeSeconds,
    int noBeatsSeconds,
    int noDataSeconds) {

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
  }

  private static void check(String name, double value, int min, int max, String unit) {
    if (!(value >= min && value <= max)) {
      throw new IllegalArgumentException(
          name + " " + value + " " + unit + " is outside " + min + " to " + max + " " + unit);
    }
  }
}
