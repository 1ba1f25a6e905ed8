package dev.isoline.ecg.qrs;

import dev.isoline.ecg.Strip;

/** A second-order Butterworth high-pass followed by a second-order Butterworth low-pass. */
final class BandPass {

  /** The filter takes every second sample. */
  static final int STRIDE = 2;

  static final int RATE_HZ = Strip.RATE_HZ / STRIDE;

  /** Numbers of state for each lead: the last two inputs, high-passed values and outputs. */
  static final int STATE = 6;

  private final Section highPass;
  private final Section lowPass;

  private record Section(double gain, double a1, double a2) {
    static Section of(double cutHz, boolean highPass) {
      double k = StrictMath.tan(Math.PI * cutHz / RATE_HZ);
      double norm = 1 / (1 + Math.sqrt(2) * k + k * k);
      return new Section(
          highPass ? norm : k * k * norm,
          2 * (k * k - 1) * norm,
          (1 - Math.sqrt(2) * k + k * k) * norm);
    }
  }

  BandPass(double lowCutHz, double highCutHz) {

    highPass = Section.of(lowCutHz, true);
    lowPass = Section.of(highCutHz, false);
  }

  /** The state of a filter that has only ever seen this value. */
  static void settle(double[] state, float value) {
    state[0] = value;
    state[1] = value;
  }

  /** Filters some steps, and adds the squares of the output and of its slope to two sums. */
  void addSquares(float[] x, int from, int to, double[] state, float[] power, float[] slopePower) {
    double x1 = state[0];
    double x2 = state[1];
    double h1 = state[2];
    double h2 = state[3];
    double y1 = state[4];
    double y2 = state[5];
    for (int i = from; i < to; i++) {
      double x0 = x[STRIDE * i];
      double h = highPass.gain * (x0 - 2 * x1 + x2) - highPass.a2 * h2 - highPass.a1 * h1;
      double y = lowPass.gain * (h + 2 * h1 + h2) - lowPass.a2 * y2 - lowPass.a1 * y1;
      power[i] += (float) (y * y);
      slopePower[i] += (float) ((y - y1) * (y - y1));
      x2 = x1;
      x1 = x0;
      h2 = h1;
      h1 = h;
      y2 = y1;
      y1 = y;
    }
    state[0] = x1;
    state[1] = x2;
    state[2] = flushed(h1);
    state[3] = flushed(h2);
    state[4] = flushed(y1);
    state[5] = flushed(y2);
  }

  /** On a flat line the state would decay into subnormal numbers, which are slow. */
  private static double flushed(double value) {
    return Math.abs(value) < 1e-9 ? 0 : value;
  }
}
