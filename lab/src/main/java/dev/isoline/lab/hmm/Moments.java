package dev.isoline.lab.hmm;

import dev.isoline.ecg.hmm.Gaussian;
import java.util.List;

/** Running sums of observations, from which a Gaussian over any of their features follows. */
final class Moments {

  /** Added to each variance, as a share of it, since neighbouring scales are nearly collinear. */
  private static final double RIDGE = 1e-3;

  private static final double MIN_VARIANCE = 1e-12;

  private final double[] sums;
  private final double[][] products;
  private int count;

  Moments(int features) {
    sums = new double[features];
    products = new double[features][features];
  }

  /** Adds one sample of observations that are by feature and sample. */
  void add(float[][] observations, int sample) {
    count++;
    for (int row = 0; row < sums.length; row++) {
      double value = observations[row][sample];
      sums[row] += value;
      for (int column = 0; column <= row; column++) {
        products[row][column] += value * observations[column][sample];
      }
    }
  }

  int count() {
    return count;
  }

  Gaussian gaussian(double weight, List<Integer> features) {
    double[] mean = features.stream().mapToDouble(feature -> sums[feature] / count).toArray();
    double[][] covariance = new double[mean.length][mean.length];
    for (int row = 0; row < mean.length; row++) {
      for (int column = 0; column < mean.length; column++) {
        int a = features.get(row);
        int b = features.get(column);
        covariance[row][column] =
            products[Math.max(a, b)][Math.min(a, b)] / count - mean[row] * mean[column];
      }
      covariance[row][row] = covariance[row][row] * (1 + RIDGE) + MIN_VARIANCE;
    }
    return Gaussian.of(weight, mean, covariance);
  }
}
