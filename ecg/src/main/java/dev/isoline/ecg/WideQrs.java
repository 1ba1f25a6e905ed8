package dev.isoline.ecg;

/** How a QTc is judged when the QRS is wide, since a wide QRS lengthens the QT by itself. */
public enum WideQrs {
  /**
   * The QTc less the QRS width beyond 100 ms (Giudicessi et al., Mayo Clin Proc 2020). We also take
   * off what a narrower QRS has grown since the baseline, so that widening alone raises nothing.
   */
  EXCESS_WIDTH,
  /** From a QRS of 120 ms on, the QTc of QT less 48.5 % of the QRS (Bogossian et al. 2014). */
  BOGOSSIAN;

  private static final double WIDEST_NORMAL_MILLIS = 100;

  /** The measured width of an unchanged QRS varies by up to this. */
  private static final double SCATTER_MILLIS = 10;

  /** What {@link #EXCESS_WIDTH} takes off a QTc. Either width may be NaN. */
  public static double excessMillis(double qrsMillis, double baselineQrsMillis) {
    double own = baselineQrsMillis + SCATTER_MILLIS;
    double normal = own < WIDEST_NORMAL_MILLIS ? own : WIDEST_NORMAL_MILLIS;
    return qrsMillis > normal ? qrsMillis - normal : 0;
  }
}
