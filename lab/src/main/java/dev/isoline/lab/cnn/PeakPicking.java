package dev.isoline.lab.cnn;

import java.util.Arrays;
import java.util.stream.IntStream;

/** The thesis's rule for the peaks of a network's output over a whole signal. */
final class PeakPicking {

  private PeakPicking() {}

  /** The peaks whose prominence reaches a percentile of the curve, less those far below the top. */
  static int[] of(CnnWave wave, double[] curve) {
    int percentile =
        switch (wave) {
          case R -> 92;
          case P -> 97;
          case T -> 90;
        };
    double[] sorted = curve.clone();
    Arrays.sort(sorted);
    double leastProminence = sorted[(sorted.length - 1) * percentile / 100];
    double leastHeight = (wave == CnnWave.R ? 0.15 : 0.3) * sorted[sorted.length - 1];
    return IntStream.range(1, curve.length - 1)
        .filter(i -> curve[i] > leastHeight && curve[i] > curve[i - 1] && curve[i] >= curve[i + 1])
        .filter(i -> falls(curve, i, -1, leastProminence) && falls(curve, i, 1, leastProminence))
        .toArray();
  }

  /** Whether the curve drops by so much on one side before it rises above the peak. */
  private static boolean falls(double[] curve, int peak, int direction, double drop) {
    for (int i = peak + direction;
        i >= 0 && i < curve.length && curve[i] <= curve[peak];
        i += direction) {
      if (curve[peak] - curve[i] >= drop) {
        return true;
      }
    }
    return false;
  }
}
