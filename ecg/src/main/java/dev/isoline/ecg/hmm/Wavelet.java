package dev.isoline.ecg.hmm;

import java.util.Arrays;

/**
 * The mother wavelets to select from. At dyadic scales the continuous transform is a filter bank
 * without decimation, whose taps move twice as far apart at each level.
 */
public enum Wavelet {
  /** The Coiflet that de Lannoy et al. take as the state of the art. */
  COIFLET_2,
  DAUBECHIES_2,
  HAAR,
  /** The quadratic spline: the slope of the smoothed signal. */
  SPLINE_SLOPE,
  /** The curvature of the smoothed signal, close to the Mexican hat. */
  SPLINE_CURVATURE;

  /** The coarsest scale is 2 to this power. */
  public static final int LEVELS = 7;

  private static final double ROOT_3 = Math.sqrt(3);
  private static final double[] COIFLET_2_TAPS = {
    -0.000720549445365, -0.001823208870703, 0.005611434819394, 0.023680171946334,
    -0.059434418646457, -0.076488599078306, 0.417005184421693, 0.812723635445542,
    0.386110066821162, -0.067372554721963, -0.041464936781759, 0.016387336463522
  };

  /** The coefficients at scales 2, 4 and so on up to 2^levels, each aligned with the signal. */
  public float[][] transform(float[] signal, int levels) {
    double[] lowPass = lowPass();
    double[] highPass = highPass();
    float[][] details = new float[levels][];
    float[] smooth = signal;
    for (int level = 0; level < levels; level++) {
      details[level] = filter(smooth, highPass, 1 << level);
      if (level + 1 < levels) {
        smooth = filter(smooth, lowPass, 1 << level);
      }
    }
    return details;
  }

  private double[] lowPass() {
    double[] taps =
        switch (this) {
          case COIFLET_2 -> COIFLET_2_TAPS;
          case DAUBECHIES_2 -> new double[] {1 + ROOT_3, 3 + ROOT_3, 3 - ROOT_3, 1 - ROOT_3};
          case HAAR -> new double[] {1, 1};
          case SPLINE_SLOPE -> new double[] {1, 3, 3, 1};
          case SPLINE_CURVATURE -> new double[] {1, 4, 6, 4, 1};
        };
    double sum = Arrays.stream(taps).sum();
    return Arrays.stream(taps).map(tap -> tap / sum).toArray();
  }

  private double[] highPass() {
    return switch (this) {
      case SPLINE_SLOPE -> new double[] {-0.5, 0.5};
      case SPLINE_CURVATURE -> new double[] {-0.25, 0.5, -0.25};
      case COIFLET_2, DAUBECHIES_2, HAAR -> mirrored(lowPass());
    };
  }

  private static double[] mirrored(double[] lowPass) {
    double[] taps = new double[lowPass.length];
    Arrays.setAll(taps, k -> (k % 2 == 0 ? 1 : -1) * lowPass[taps.length - 1 - k]);
    return taps;
  }

  /** Filters about the taps' centre of energy; past either end the edge value is repeated. */
  private static float[] filter(float[] signal, double[] taps, int spacing) {
    double moment = 0;
    double energy = 0;
    for (int k = 0; k < taps.length; k++) {
      moment += k * taps[k] * taps[k];
      energy += taps[k] * taps[k];
    }
    int lead = (int) Math.round(spacing * moment / energy);
    int length = signal.length;
    float[] padded = new float[length + (taps.length - 1) * spacing];
    Arrays.fill(padded, 0, lead, signal[0]);
    System.arraycopy(signal, 0, padded, lead, length);
    Arrays.fill(padded, lead + length, padded.length, signal[length - 1]);
    float[] shifted = new float[length];
    float[] filtered = new float[length];
    for (int k = 0; k < taps.length; k++) {
      // The JIT vectorises the loop only when both arrays share an index.
      System.arraycopy(padded, k * spacing, shifted, 0, length);
      float tap = (float) taps[k];
      for (int i = 0; i < length; i++) {
        filtered[i] += tap * shifted[i];
      }
    }
    return filtered;
  }
}
