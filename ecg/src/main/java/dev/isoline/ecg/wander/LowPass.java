package dev.isoline.ecg.wander;

/** Designs linear-phase low-pass filters: a sinc under a raised cosine, with a gain of 1. */
final class LowPass {

  private LowPass() {}

  /**
   * @param cutoff in cycles a sample
   * @param pedestal 0.5 for Hann's window; more gives a steeper edge and more ripple
   */
  static float[] taps(int length, double centre, double reach, double cutoff, double pedestal) {
    double[] weights = new double[length];
    double sum = 0;
    for (int i = 0; i < length; i++) {
      double angle = 2 * Math.PI * cutoff * (i - centre);
      double window = pedestal + (1 - pedestal) * StrictMath.cos(Math.PI * (i - centre) / reach);
      weights[i] = window * (angle == 0 ? 1 : StrictMath.sin(angle) / angle);
      sum += weights[i];
    }
    float[] taps = new float[length];
    for (int i = 0; i < length; i++) {
      taps[i] = (float) (weights[i] / sum);
    }
    return taps;
  }
}
