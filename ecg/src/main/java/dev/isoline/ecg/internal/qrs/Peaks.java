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
