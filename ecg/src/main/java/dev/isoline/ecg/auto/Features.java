package dev.isoline.ecg.auto;

import dev.isoline.ecg.Strip;
import dev.isoline.ecg.nn.Matrices;
import java.util.ArrayList;
import java.util.List;

/**
 * What the network sees. Every {@link #FOLD} samples become the channels of one step, which keeps
 * the full resolution at a quarter of the length.
 */
public final class Features {

  public static final int FOLD = 4;
  public static final int STEPS = Strip.LENGTH / FOLD;
  public static final int LEAD_CHANNELS = 2 * FOLD;
  public static final int TIMING_CHANNELS = 4;

  private static final int LEVEL_FROM = Strip.R_INDEX - 64;
  private static final int LEVEL_TO = Strip.R_INDEX + 128;
  private static final double FLAT_MICROVOLTS = 3;

  private Features() {}

  /** The channels of each lead that is not flat. Gain and level do not show in them. */
  public static List<float[][]> ofLeads(Strip strip) {
    List<float[][]> leads = new ArrayList<>();
    for (float[] samples : strip.microvolts()) {
      double sum = 0;
      double squares = 0;
      for (int i = LEVEL_FROM; i < LEVEL_TO; i++) {
        sum += samples[i];
        squares += (double) samples[i] * samples[i];
      }
      double mean = sum / (LEVEL_TO - LEVEL_FROM);
      double deviation = Math.sqrt(squares / (LEVEL_TO - LEVEL_FROM) - mean * mean);
      if (deviation > FLAT_MICROVOLTS) {
        leads.add(ofLead(samples, (float) mean, (float) (1 / deviation)));
      }
    }
    return leads;
  }

  /** The voltage, and its slope squashed so that P and T show as clearly as the QRS. */
  private static float[][] ofLead(float[] samples, float level, float gain) {
    float[][] channels = Matrices.zeros(LEAD_CHANNELS, STEPS);
    for (int i = 0; i < Strip.LENGTH; i++) {
      float voltage = (samples[i] - level) * gain;
      float slope =
          (samples[Math.min(i + 2, Strip.LENGTH - 1)] - samples[Math.max(i - 2, 0)]) * gain;
      channels[i % FOLD][i / FOLD] = 3 * voltage / (2 + Math.abs(voltage));
      channels[FOLD + i % FOLD][i / FOLD] = 2 * slope / (0.3f + Math.abs(slope));
    }
    return channels;
  }

  /** Adds one of several encoded leads to their mean and their maximum. */
  public static void addToPool(float[][] lead, int leadCount, float[][] pooled) {
    for (int channel = 0; channel < lead.length; channel++) {
      Matrices.add(pooled[channel], 1f / leadCount, lead[channel]);
      float[] most = pooled[lead.length + channel];
      float[] values = lead[channel];
      for (int t = 0; t < most.length; t++) {
        most[t] = Math.max(most[t], values[t]); // never negative, so 0 is a fair start
      }
    }
  }

  /** The trunk's input before any lead: room for the means and the maxima, then the timing. */
  public static float[][] emptyPool(int width, Strip strip) {
    float[][] pooled = Matrices.zeros(2 * width + TIMING_CHANNELS, STEPS);
    double before = known(strip.rrBeforeMillis(), strip.rrAfterMillis());
    double after = known(strip.rrAfterMillis(), strip.rrBeforeMillis());
    double paceBefore = StrictMath.cbrt(before / 1000);
    double paceAfter = StrictMath.cbrt(after / 1000);
    for (int t = 0; t < STEPS; t++) {
      double millis = Strip.millisAt(t * FOLD + (FOLD - 1) / 2.0);
      double rrMillis = millis < 0 ? before : after;
      pooled[2 * width][t] = (float) (millis / 400);
      pooled[2 * width + 1][t] = (float) (2 * millis / (60 + Math.abs(millis)));
      pooled[2 * width + 2][t] = (float) (2 * Math.min(1, Math.abs(millis) / rrMillis));
      pooled[2 * width + 3][t] = (float) (millis / 400 / (millis < 0 ? paceBefore : paceAfter));
    }
    return pooled;
  }

  private static double known(double rrMillis, double otherMillis) {
    double either = Double.isNaN(rrMillis) ? otherMillis : rrMillis;
    return Double.isNaN(either) ? 850 : Math.max(250, Math.min(2000, either));
  }
}
