package dev.isoline.optimizer.internal.scoring;

import java.util.Arrays;

/** Summaries of a sample. Each is NaN when there are too few values. */
public final class Statistics {

  private Statistics() {}

  /** The values that are not NaN. */
  public static double[] present(double[] values) {
    double[] kept = new double[values.length];
    int count = 0;
    for (double value : values) {
      if (!Double.isNaN(value)) {
        kept[count++] = value;
      }
    }
    return Arrays.copyOf(kept, count);
  }

  public static double mean(double[] values) {
    double sum = 0;
    for (double value : values) {
      sum += value;
    }
    return sum / values.length;
  }

  public static double median(double[] values) {
    if (values.length == 0) {
      return Double.NaN;
    }
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }

  /** The standard deviation of these very values: divided by n. */
  public static double deviation(double[] values) {
    return Math.sqrt(squares(values) / values.length);
  }

  /** The standard deviation of what they were drawn from: divided by n - 1. */
  public static double sampleDeviation(double[] values) {
    return values.length < 2 ? Double.NaN : Math.sqrt(squares(values) / (values.length - 1));
  }

  private static double squares(double[] values) {
    double mean = mean(values);
    double sum = 0;
    for (double value : values) {
      sum += (value - mean) * (value - mean);
    }
    return sum;
  }
}
