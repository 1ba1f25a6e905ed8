package dev.isoline.ecg.cnn;

import dev.isoline.ecg.Strip;

/**
 * The log odds of one mark along part of a strip.
 *
 * @param first the index in the strip of the first value
 */
record CnnCurve(float[] logOdds, int first) {

  private static final int CENTROID_REACH = 8;

  /** A time from the R mark and the network's output there; NaN for both if there is none. */
  record Peak(double millis, double probability) {}

  /** The highest point between two times, refined to the centre of the odds around it. */
  Peak peak(double fromMillis, double toMillis) {
    double from = Math.max(0, Math.ceil(Strip.indexAt(fromMillis)) - first);
    double to = Math.min(logOdds.length - 1, Math.floor(Strip.indexAt(toMillis)) - first);
    if (!(from <= to)) {
      return new Peak(Double.NaN, Double.NaN);
    }
    int top = (int) from;
    for (int i = top; i <= to; i++) {
      top = logOdds[i] > logOdds[top] ? i : top;
    }
    double mass = 0;
    double moment = 0;
    for (int i = (int) Math.max(from, top - CENTROID_REACH);
        i <= Math.min(to, top + CENTROID_REACH);
        i++) {
      double odds = StrictMath.exp(logOdds[i] - logOdds[top]);
      mass += odds;
      moment += odds * i;
    }
    return new Peak(Strip.millisAt(first + moment / mass), CnnModel.sigmoid(logOdds[top]));
  }
}
