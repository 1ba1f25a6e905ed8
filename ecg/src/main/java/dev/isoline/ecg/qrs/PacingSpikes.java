package dev.isoline.ecg.qrs;

/**
 * Cuts out pacing spikes. At 250 Hz a spike is at most three samples wide, and the signal beside it
 * is far calmer than its flanks, which is true of no R wave.
 */
final class PacingSpikes {

  /** A spike is told from the signal this far to either side. */
  static final int REACH = 4;

  private static final float MIN_MICROVOLTS = 120;
  private static final float MIN_STEEPNESS = 2.5f;

  private PacingSpikes() {}

  /** Replaces each spike whose tip lies in a stretch by a straight line. */
  static void remove(float[] x, int from, int to) {
    for (int i = from; i < to; i++) {
      float rise = x[i] - x[i - 2];
      float fall = x[i] - x[i + 2];
      if (rise * fall > MIN_MICROVOLTS * MIN_MICROVOLTS && isSpike(x, i, rise, fall)) {
        float step = (x[i + 2] - x[i - 2]) / 4;
        for (int k = 1; k < 4; k++) {
          x[i - 2 + k] = x[i - 2] + k * step;
        }
      }
    }
  }

  private static boolean isSpike(float[] x, int tip, float rise, float fall) {
    float beside =
        Math.max(Math.abs(x[tip - 2] - x[tip - REACH]), Math.abs(x[tip + 2] - x[tip + REACH]));
    boolean higherFollows = Math.abs(x[tip + 1] - x[tip - 2]) > Math.abs(rise);
    return !higherFollows && Math.min(Math.abs(rise), Math.abs(fall)) > MIN_STEEPNESS * beside;
  }
}
