package dev.isoline.ecg.wavelet;

import java.util.List;

/**
 * Makes one wave of the same wave in several leads. The lead that the others agree with most is the
 * anchor, each lead counting by the steepness of its wave. A mark is the weighted mean over the
 * leads near the anchor, so one lead that is far off changes nothing.
 */
final class LeadVote {

  private static final double NEAR = Scale.samples(40);

  private LeadVote() {}

  /** How many of the first {@code count} waves were found. */
  static int found(List<Wave> waves, int count) {
    int found = 0;
    for (int i = 0; i < count; i++) {
      found += waves.get(i).found() ? 1 : 0;
    }
    return found;
  }

  /**
   * Combines the first {@code count} waves. One seen in under a third of the live leads is absent.
   *
   * @param chosen the lead, counted from 1, that decides alone if it has the wave; 0 for none
   */
  static void combine(List<Wave> waves, int count, int live, int chosen, Wave result) {
    if (chosen > 0 && chosen <= count && waves.get(chosen - 1).found()) {
      result.set(waves.get(chosen - 1));
    } else if (3 * found(waves, count) < Math.max(live, 1)) {
      result.strength = 0;
    } else {
      average(waves, count, anchor(waves, count), result);
    }
  }

  private static Wave anchor(List<Wave> waves, int count) {
    Wave anchor = waves.get(0);
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < count; i++) {
      Wave wave = waves.get(i);
      double distance = 0;
      for (int j = 0; j < count; j++) {
        Wave other = waves.get(j);
        distance +=
            other.strength * (Math.abs(other.onset - wave.onset) + Math.abs(other.end - wave.end));
      }
      if (wave.found() && distance < least) {
        least = distance;
        anchor = wave;
      }
    }
    return anchor;
  }

  private static void average(List<Wave> waves, int count, Wave anchor, Wave result) {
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
