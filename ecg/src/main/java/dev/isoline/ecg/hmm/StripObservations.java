package dev.isoline.ecg.hmm;

import dev.isoline.ecg.Strip;
import java.util.List;

/** Turns one lead of a strip into what the model observes, in training and in use alike. */
public final class StripObservations {

  private static final int QRS_REACH = 80 / Strip.MILLIS_PER_SAMPLE;
  private static final float FLAT_MICROVOLTS = 30;

  /** Coefficients above this share of the QRS height are compressed. */
  private static final float KNEE = 0.02f;

  private StripObservations() {}

  /** Whether the lead shows a QRS complex at all. */
  public static boolean isLive(float[] microvolts) {
    return qrsHeight(microvolts) >= FLAT_MICROVOLTS;
  }

  /**
   * The features of a live lead, as shares of its QRS height. Across patients their sizes span
   * decades, which no Gaussian fits, so large values are drawn in by a square root.
   */
  public static float[][] of(List<Feature> features, float[] microvolts) {
    float scale = 1 / (KNEE * qrsHeight(microvolts));
    float[][] observations = Feature.observe(features, microvolts);
    for (float[] values : observations) {
      for (int i = 0; i < values.length; i++) {
        float scaled = values[i] * scale;
        values[i] = scaled / (float) Math.sqrt(1 + Math.abs(scaled));
      }
    }
    return observations;
  }

  private static float qrsHeight(float[] microvolts) {
    float low = Float.MAX_VALUE;
    float high = -Float.MAX_VALUE;
    for (int i = Strip.R_INDEX - QRS_REACH; i <= Strip.R_INDEX + QRS_REACH; i++) {
      low = Math.min(low, microvolts[i]);
      high = Math.max(high, microvolts[i]);
    }
    return high - low;
  }
}
