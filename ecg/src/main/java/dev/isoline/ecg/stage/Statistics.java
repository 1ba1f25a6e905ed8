package dev.isoline.ecg.stage;

import java.util.Arrays;

/** Small summaries that skip NaN, and are NaN when nothing is left. */
public final class Statistics {

  private Statistics() {}

  public static double median(double... values) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    int count = sorted.length;
    while (count > 0 && Double.isNaN(sorted[count - 1])) {
      count--;
    }
    return count == 0 ? Double.NaN : (sorted[(count - 1) / 2] + sorted[count / 2]) / 2;
  }

  public static double mean(double... values) {
    double sum = 0;
    int count = 0;
    for (double value : values) {
      if (!Double.isNaN(value)) {
        sum += value;
        count++;
      }
    }
    return sum / count;
  }

  /** The standard deviation of these very values: divided by n. */
  public static double deviation(double[] values) {
    double[] present = present(values);
    return Math.sqrt(squares(present) / present.length);
  }

  /** The standard deviation of what they were drawn from: divided by n - 1. */
  public static double sampleDeviation(double[] values) {
    double[] present = present(values);
    return present.length < 2 ? Double.NaN : Math.sqrt(squares(present) / (present.length - 1));
  }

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

  /** Takes the best straight line out, and returns the energy that is left. */
  public static float removeLine(float[] values) {
    int count = values.length;
    float middle = (count - 1) / 2f;
    float sum = 0;
    float moment = 0;
    for (int i = 0; i < count; i++) {
      sum += values[i];
      moment += values[i] * (i - middle);
    }
    float slope = 12 * moment / (count * (count * count - 1f));
    float mean = sum / count;
    float energy = 0;
    for (int i = 0; i < count; i++) {
      values[i] -= mean + slope * (i - middle);
      energy += values[i] * values[i];
    }
    return energy;
  }

  /** The highest value less the lowest. */
  public static float range(float[] values) {
    float least = Float.MAX_VALUE;
    float most = -Float.MAX_VALUE;
    for (float value : values) {
      least = Math.min(least, value);
      most = Math.max(most, value);
    }
    return Math.max(0, most - least);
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
