package dev.isoline.ecg.internal.qrs;

/** Searches in a sampled curve. */
final class Peaks {

  private Peaks() {}

  /** Whether a point is the highest within a reach; on a plateau, the first. */
  static boolean isHighest(float[] curve, int place, int reach) {
    float value = curve[place];
    for (int distance = 1; distance <= reach; distance++) {
      if (curve[place - distance] >= value || curve[place + distance] > value) {
        return false;
      }
    }
    return value > 0;
  }

  /** The sum over a reach to either side, with zeros taken beyond the ends. */
  static void movingSum(float[] curve, float[] sums, int reach, int length) {
    double sum = 0;
    for (int i = 0; i < reach; i++) {
      sum += curve[i];
    }
    for (int i = 0; i < length; i++) {
      float entering = i + reach < length ? curve[i + reach] : 0;
      float leaving = i > reach ? curve[i - reach - 1] : 0;
      sum += (double) entering - leaving;
      sums[i] = (float) sum;
    }
  }

  static float min(float[] curve, int from, int to) {
    float min = curve[from];
    for (int i = from + 1; i < to; i++) {
      if (curve[i] < min) {
        min = curve[i];
      }
    }
    return min;
  }

  static float max(float[] curve, int from, int to) {
    float max = curve[from];
    for (int i = from + 1; i < to; i++) {
      if (curve[i] > max) {
        max = curve[i];
      }
    }
    return max;
  }
}
