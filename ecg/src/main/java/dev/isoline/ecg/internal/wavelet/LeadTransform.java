package dev.isoline.ecg.internal.wavelet;

import dev.isoline.ecg.Strip;

/**
 * The quadratic-spline wavelet transform of one lead of a strip at scales 1 to 5, by the algorithme
 * à trous. The filters are centred, so entry {@code n} of every scale is a smoothed slope half-way
 * between samples {@code n} and {@code n + 1}. No parameter affects it.
 */
final class LeadTransform {

  static final int SCALES = 5;
  private static final int LENGTH = Strip.LENGTH;

  /** A lead whose QRS is smaller than this from top to bottom is not connected. */
  private static final float FLAT_MICROVOLTS = 20;

  private final float[][] slopes = new float[SCALES + 1][];
  private final double[] rms = new double[SCALES + 1];
  private final float[] level = new float[LENGTH];

  /** Working arrays, which one thread may share between transforms. */
  static final class Scratch {
    private final float[] smooth = new float[LENGTH];
    private final float[] farBefore = new float[LENGTH];
    private final float[] before = new float[LENGTH];
    private final float[] after = new float[LENGTH];
    private final float[] farAfter = new float[LENGTH];
  }

  LeadTransform() {
    for (int scale = 1; scale <= SCALES; scale++) {
      slopes[scale] = new float[LENGTH];
    }
  }

  static boolean isFlat(float[] microvolts) {
    float first = microvolts[Strip.R_INDEX];
    for (int i = Strip.R_INDEX - 30; i <= Strip.R_INDEX + 30; i++) {
      if (Math.abs(microvolts[i] - first) > FLAT_MICROVOLTS / 2) {
        return false;
      }
    }
    return true;
  }

  void load(float[] microvolts, double rrMillis, Scratch scratch) {
    float[] source = microvolts;
    for (int scale = 1; scale <= SCALES; scale++) {
      // Shifted copies let the loops share one index, which is what the compiler vectorises.
      int hole = 1 << (scale - 1);
      int back = hole / 2;
      shift(source, -back, scratch.before);
      shift(source, hole - back, scratch.after);
      difference(scratch.after, scratch.before, slopes[scale]);
      if (scale < SCALES) {
        shift(source, -back - hole, scratch.farBefore);
        shift(source, 2 * hole - back, scratch.farAfter);
        source = scale == 2 ? level : scratch.smooth;
        lowPass(scratch.farBefore, scratch.before, scratch.after, scratch.farAfter, source);
      }
    }
    int cycle = (int) (rrMillis / Strip.MILLIS_PER_SAMPLE);
    int from = Math.max(0, Strip.R_INDEX - cycle / 3);
    int to = Math.min(LENGTH, from + cycle);
    rms[4] = rootMeanSquare(slopes[4], from, to);
    rms[5] = rootMeanSquare(slopes[5], from, to);
  }

  float[] slopes(int scale) {
    return slopes[scale];
  }

  /** The root mean square of scale 4 or 5 over one heart cycle. */
  double rms(int scale) {
    return rms[scale];
  }

  /** The lightly smoothed signal at a position of the scales, in microvolts. */
  float level(double position) {
    return level[(int) (position + 0.5)];
  }

  private static void shift(float[] source, int by, float[] target) {
    int kept = LENGTH - Math.abs(by);
    System.arraycopy(source, Math.max(by, 0), target, Math.max(-by, 0), kept);
    for (int i = 0; i < -by; i++) {
      target[i] = source[0];
    }
    for (int i = LENGTH - by; i < LENGTH; i++) {
      target[i] = source[LENGTH - 1];
    }
  }

  private static void difference(float[] after, float[] before, float[] target) {
    for (int i = 0; i < LENGTH; i++) {
      target[i] = after[i] - before[i];
    }
  }

  private static void lowPass(float[] a, float[] b, float[] c, float[] d, float[] target) {
    for (int i = 0; i < LENGTH; i++) {
      target[i] = 0.125f * (a[i] + d[i]) + 0.375f * (b[i] + c[i]);
    }
  }

  /** Scales 4 and 5 are smooth enough for every fourth value to stand for the rest. */
  private static double rootMeanSquare(float[] values, int from, int to) {
    float sum = 0;
    int count = 0;
    for (int i = from; i < to; i += 4) {
      sum += values[i] * values[i];
      count++;
    }
    return Math.sqrt(sum / Math.max(count, 1));
  }
}
