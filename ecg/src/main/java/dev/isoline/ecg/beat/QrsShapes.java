package dev.isoline.ecg.beat;

import dev.isoline.ecg.stage.SampleBuffer;
import dev.isoline.ecg.stage.Statistics;
import java.util.List;

/**
 * Compares the QRS complexes of a window by their slopes, which electrode motion disturbs less than
 * it does the voltage. A lead counts by how well its beats repeat.
 */
final class QrsShapes {

  static final int MAX_SHIFT = 14;

  private static final int HALF = 20;
  private static final int SLOPE_REACH = 3;
  private static final int SPAN = 2 * (HALF + MAX_SHIFT) + 1;

  private final List<Complex> complexes;
  private final float[][][] slopes;
  private final double[] leadWeights;
  private final double usualLikeness;

  QrsShapes(SampleBuffer signal, List<Complex> complexes) {
    this.complexes = complexes;
    slopes = new float[complexes.size()][][];
    for (int beat = 0; beat < slopes.length; beat++) {
      slopes[beat] = slopesAround(signal, complexes.get(beat).rIndex());
    }
    leadWeights = new double[signal.leadCount()];
    double total = 0;
    double sum = 0;
    for (int lead = 0; lead < leadWeights.length; lead++) {
      double repeatability = repeatability(lead);
      leadWeights[lead] = 1 / ((1.03 - repeatability) * (1.03 - repeatability));
      total += leadWeights[lead];
      sum += leadWeights[lead] * repeatability;
    }
    usualLikeness = sum / total;
  }

  /** How alike two beats of one shape are in this window; noise lowers it. */
  double usualLikeness() {
    return usualLikeness;
  }

  /** From -1 to 1, with the second beat moved by some samples. Size counts as well as form. */
  double likeness(int beat, int other, int shift) {
    double total = 0;
    double sum = 0;
    for (int lead = 0; lead < leadWeights.length; lead++) {
      if (!complexes.get(beat).isLeadOff(lead) && !complexes.get(other).isLeadOff(lead)) {
        total += leadWeights[lead];
        sum += leadWeights[lead] * likeness(slopes[beat][lead], slopes[other][lead], shift);
      }
    }
    return total == 0 ? 0 : sum / total;
  }

  /** Each beat meets the next two, so that alternating shapes do not look like noise. */
  private double repeatability(int lead) {
    double[] best = new double[slopes.length];
    for (int beat = 0; beat < slopes.length; beat++) {
      for (int other = beat + 1; other < Math.min(slopes.length, beat + 3); other++) {
        double likeness = likeness(slopes[beat][lead], slopes[other][lead], 0);
        best[beat] = Math.max(best[beat], likeness);
        best[other] = Math.max(best[other], likeness);
      }
    }
    return Statistics.median(best);
  }

  private static double likeness(float[] a, float[] b, int shift) {
    float product = 0;
    float energy = 1;
    for (int i = MAX_SHIFT; i < SPAN - MAX_SHIFT; i++) {
      product += a[i] * b[i + shift];
      energy += a[i] * a[i] + b[i + shift] * b[i + shift];
    }
    return 2 * product / energy;
  }

  private static float[][] slopesAround(SampleBuffer signal, long rIndex) {
    float[][] leads = signal.copy(rIndex - SPAN / 2 - SLOPE_REACH, SPAN + 2 * SLOPE_REACH);
    for (float[] x : leads) {
      for (int i = 0; i < SPAN; i++) {
        x[i] = x[i + 4] + x[i + 5] + x[i + 6] - x[i] - x[i + 1] - x[i + 2];
      }
    }
    return leads;
  }
}
