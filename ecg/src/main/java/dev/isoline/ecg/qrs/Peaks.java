package dev.isoline.ecg.qrs;

/** Searches in a sampled curve. */
final class Peaks {

  private Peaks() {}

  /**
   * The first place in a stretch that is above zero and the highest within a reach (on a plateau,
   * the first), or the stretch's end.
   */
  static int next(float[] curve, int from, int to, int reach) {
    int place = from;
    while (place < to) {
      float value = curve[place];
      int ahead = place + 1;
      for (; ahead <= place + reach && place < to; ahead++) {
        if (curve[ahead] > value) {
          place = ahead;
          value = curve[ahead];
        }
      }
      if (place < to && value > 0 && isAboveAllBefore(curve, place, reach)) {
        return place;
      }
      place = ahead;
    }
    return to;
  }

  private static boolean isAboveAllBefore(float[] curve, int place, int reach) {
    for (int i = place - 1; i >= place - reach; i--) {
      if (curve[i] >= curve[place]) {
        return false;
      }
    }
    return true;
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

  /** Whether a stretch covers a range of values. */
  static boolean spans(float[] curve, int from, int to, float range) {
    float min = curve[from];
    float max = min;
    for (int i = from + 1; i < to && max - min < range; i++) {
      if (curve[i] < min) {
        min = curve[i];
      } else if (curve[i] > max) {
        max = curve[i];
      }
    }
    return max - min >= range;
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
