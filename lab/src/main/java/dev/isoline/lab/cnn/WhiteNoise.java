package dev.isoline.lab.cnn;

import dev.isoline.ecg.cnn.FilteredLead;
import java.util.List;
import java.util.random.RandomGenerator;

/** The thesis's added Gaussian noise. Deviations are shares of the QRS height. */
final class WhiteNoise {

  static final List<Double> DEVIATIONS = List.of(0.0, 0.01, 0.03, 0.07, 0.1);

  private static final double[] CHANCES_IN_TRAINING = {0.35, 0.2, 0.2, 0.15, 0.1};

  private WhiteNoise() {}

  static double drawDeviation(RandomGenerator random) {
    double rest = random.nextDouble();
    int level = 0;
    while (level < CHANCES_IN_TRAINING.length - 1 && rest >= CHANCES_IN_TRAINING[level]) {
      rest -= CHANCES_IN_TRAINING[level++];
    }
    return DEVIATIONS.get(level);
  }

  /** A network's input with noise added. */
  static float[][] added(float[] input, double deviation, RandomGenerator random) {
    float[] noisy = input.clone();
    for (int i = 0; i < noisy.length && deviation > 0; i++) {
      noisy[i] += (float) (random.nextGaussian() * deviation * FilteredLead.INPUT_QRS_HEIGHT);
    }
    return new float[][] {noisy};
  }
}
