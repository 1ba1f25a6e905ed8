package dev.isoline.records;

/**
 * What an ECG cart measured, as it wrote it into its file. NaN is a value that it did not give.
 *
 * @param qtcMillis by the cart's own formula, which is usually Bazett's
 */
public record CartReading(
    double heartRateBpm, double prMillis, double qrsMillis, double qtMillis, double qtcMillis) {
  /** For a file that holds no measurements. */
  public static final CartReading NONE =
      new CartReading(Double.NaN, Double.NaN, Double.NaN, Double.NaN, Double.NaN);

  /** Carts write 0, or a code such as 29999, for what they could not measure. */
  private static final double LARGEST = 2000;

  public CartReading {
    heartRateBpm = measured(heartRateBpm);
    prMillis = measured(prMillis);
    qrsMillis = measured(qrsMillis);
    qtMillis = measured(qtMillis);
    qtcMillis = measured(qtcMillis);
  }

  private static double measured(double value) {
    return value > 0 && value < LARGEST ? value : Double.NaN;
  }
}
