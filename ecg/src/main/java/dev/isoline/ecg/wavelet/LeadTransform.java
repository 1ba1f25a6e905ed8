package dev.isoline.ecg.wavelet;

import dev.isoline.ecg.Strip;

/**
 * The quadratic-spline wavelet transform of one lead of a strip at scales 1 to 5, by the algorithme
 * à trous. The filters are centred, so entry {@code n} of every scale is a smoothed slope half-way
 * between samples {@code n} and {@code n + 1}. No parameter affects it.
 */
final class LeadTransform {

  static final int SCALES = 5;
  private static final int LENGTH = Strip.LENGTH;

  /** No slope of a QRS lies further from its R mark. */
  private static final int QRS_REACH = Scale.samples(240);

  private static final int NOISE_FROM = Scale.samples(130);
  private static final int NOISE_TO = Scale.samples(370);

  /** A lead whose QRS is smaller than this from top to bottom is not connected. */
  private static final float FLAT_MICROVOLTS = 20;

  private final Scale[] scales = new Scale[SCALES + 1];
  private double noise;
  private boolean flat;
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
      scales[scale] =
          scale < 4
              ? new Scale(Strip.R_INDEX - QRS_REACH, Strip.R_INDEX + QRS_REACH)
              : new Scale(1, LENGTH - 1);
    }
  }

  private static boolean isFlat(float[] microvolts) {
    float first = microvolts[Strip.R_INDEX];
    for (int i = Strip.R_INDEX - QRS_REACH / 2; i <= Strip.R_INDEX + QRS_REACH / 2; i++) {
      if (Math.abs(microvolts[i] - first) > FLAT_MICROVOLTS / 2) {
        return false;
      }
    }
    return true;
  }

  void load(float[] microvolts, double rrMillis, Scratch scratch) {
    flat = isFlat(microvolts);
    if (flat) {
      return;
    }
    float[] source = microvolts;
    for (int scale = 1; scale <= SCALES; scale++) {
      // Shifted copies let the loops share one index, which is what the compiler vectorises.
      int hole = 1 << (scale - 1);
      int back = hole / 2;
      shift(source, -back, scratch.before);
      shift(source, hole - back, scratch.after);
      difference(scratch.after, scratch.before, scales[scale].values);
      scales[scale].forgetSlopes();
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
    rms[4] = scales[4].rms(from, to);
    rms[5] = scales[5].rms(from, to);
    noise =
        Math.min(
            scales[2].rms(Strip.R_INDEX - NOISE_TO, Strip.R_INDEX - NOISE_FROM),
            scales[2].rms(Strip.R_INDEX + NOISE_FROM, Strip.R_INDEX + NOISE_TO));
  }

  /** A flat lead has no transform. */
  boolean flat() {
    return flat;
  }

  Scale scale(int number) {
    return scales[number];
  }

  /** The root mean square of scale 2 on the quieter side of the QRS. */
  double noise() {
    return noise;
  }

  /** Does now what a search would do when it first needs it, so that threads may share this. */
  void complete() {
    for (int scale = 2; scale <= SCALES; scale++) {
      scales[scale].listSlopes();
    }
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
    for (int i = 0; i < target.length; i++) {
      target[i] = after[i] - before[i];
    }
  }

  private static void lowPass(float[] a, float[] b, float[] c, float[] d, float[] target) {
    for (int i = 0; i < target.length; i++) {
      target[i] = 0.125f * (a[i] + d[i] + 3 * (b[i] + c[i]));
    }
  }
}
