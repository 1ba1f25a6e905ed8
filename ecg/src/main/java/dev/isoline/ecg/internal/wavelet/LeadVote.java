package dev.isoline.ecg.internal.wavelet;

import java.util.List;

/**
 * Makes one wave of the same wave in several leads. The lead that the others agree with most is the
 * anchor, each lead counting by the steepness of its wave. A mark is the weighted mean over the
 * leads near the anchor, so one lead that is far off changes nothing.
 */
final class LeadVote {

  private static final double NEAR = WaveletSettings.samples(40);

  private LeadVote() {}

  /**
   * Combines the first {@code count} waves. A wave seen in under a third of the leads is absent.
   */
  static void combine(List<Wave> waves, int count, Wave result) {
    Wave anchor = result;
    double least = Double.POSITIVE_INFINITY;
    int found = 0;
    for (int i = 0; i < count; i++) {
      Wave wave = waves.get(i);
      if (wave.found()) {
        found++;
        double distance = 0;
        for (int j = 0; j < count; j++) {
          Wave other = waves.get(j);
          distance +=
              other.strength
                  * (Math.abs(other.onset - wave.onset) + Math.abs(other.end - wave.end));
        }
        if (distance < least) {
          least = distance;
          anchor = wave;
        }
      }
    }
    if (found == 0 || 3 * found < count) {
      result.strength = 0;
      return;
    }
    double onsetSum = 0;
    double onsetWeight = 0;
    double endSum = 0;
    double endWeight = 0;
    for (int i = 0; i < count; i++) {
      Wave wave = waves.get(i);
      double weight = wave.strength * nearness(wave.onset - anchor.onset);
      onsetSum += weight * wave.onset;
      onsetWeight += weight;
      weight = wave.strength * nearness(wave.end - anchor.end);
      endSum += weight * wave.end;
      endWeight += weight;
    }
    result.strength = anchor.strength;
    result.peak = anchor.peak;
    result.onset = Math.min(onsetSum / onsetWeight, anchor.peak);
    result.end = Math.max(endSum / endWeight, anchor.peak);
  }

  /** 1 for a near mark, falling to 0 at twice that distance. */
  private static double nearness(double distance) {
    return Math.max(0, Math.min(1, 2 - Math.abs(distance) / NEAR));
  }
}
