package dev.isoline.ecg.internal.wavelet;

/** Reads one scale of a transform: its steepest points, its zero crossings and where it fades. */
final class Slopes {

  static final int NONE = -1;

  private Slopes() {}

  /** Whether the modulus has a local maximum here. */
  static boolean isMaximum(float[] w, int at) {
    float value = w[at];
    return value > 0
        ? value >= w[at - 1] && value > w[at + 1]
        : value < 0 && value <= w[at - 1] && value < w[at + 1];
  }

  /** The largest modulus maximum from one index to another, both included. */
  static int steepest(float[] w, int from, int to) {
    int best = NONE;
    float most = 0;
    for (int i = from; i <= to; i++) {
      if (Math.abs(w[i]) > most && isMaximum(w, i)) {
        most = Math.abs(w[i]);
        best = i;
      }
    }
    return best;
  }

  /** The largest modulus maximum of the next run of opposite sign, walking up to a limit. */
  static int opposite(float[] w, int slope, int step, int limit) {
    float sign = w[slope] > 0 ? -1 : 1;
    int i = slope + step;
    while ((limit - i) * step >= 0 && sign * w[i] <= 0) {
      i += step;
    }
    int best = NONE;
    float most = 0;
    for (; (limit - i) * step >= 0 && sign * w[i] > 0; i += step) {
      if (sign * w[i] > most && isMaximum(w, i)) {
        most = sign * w[i];
        best = i;
      }
    }
    return best;
  }

  /**
   * The peak between two slopes: of the zero crossings between them, the one at which the signal
   * lies furthest in the direction of the first. Half-way if there is none.
   */
  static double peak(float[] w, int first, int second, boolean upward) {
    float sign = upward ? 1 : -1;
    double best = (first + second) / 2.0;
    float height = 0;
    float highest = Float.NEGATIVE_INFINITY;
    for (int i = first; i < second; i++) {
      float here = sign * w[i];
      float next = sign * w[i + 1];
      height += here;
      if (here > 0 && next <= 0 && height > highest) {
        highest = height;
        best = i + here / (here - next);
      }
    }
    return best;
  }

  /**
   * Walks away from a slope to where the modulus falls to a threshold, or has a local minimum that
   * is under {@code dip}, or to the limit.
   */
  static double edge(float[] w, int slope, int step, int limit, double threshold, double dip) {
    float sign = w[slope] > 0 ? 1 : -1;
    int i = slope;
    for (; (limit - i) * step > 0; i += step) {
      float here = sign * w[i];
      float next = sign * w[i + step];
      if (next <= threshold) {
        return here <= threshold ? i : i + step * (here - threshold) / (here - next);
      }
      if (next > here && here <= dip) {
        return i;
      }
    }
    return i;
  }
}
