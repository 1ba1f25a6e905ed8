package dev.isoline.ecg.auto;

import dev.isoline.ecg.Strip;

/** The network's belief in where one mark lies: a softmax over the samples and "nowhere". */
public final class MarkCurve {

  /** Further under the peak than this, a sample has no share. */
  private static final int NEGLIGIBLE = 14;

  private static final int STEPS_PER_UNIT = 128;

  /** The exponential of a depth under the peak. StrictMath's is slow, and Math's may vary. */
  private static final float[] FADE = new float[NEGLIGIBLE * STEPS_PER_UNIT];

  static {
    for (int step = 0; step < FADE.length; step++) {
      FADE[step] = (float) StrictMath.exp(-(double) step / STEPS_PER_UNIT);
    }
  }

  private static final double NEAR_MILLIS = 30;
  private static final double CORE_SHARE = 0.7;

  /** For a bell curve this would be 1.59; errors have longer tails. */
  private static final double CORE_TO_NINE_TENTHS = 1.65;

  /** How far off the other engine is when it has found the right wave. */
  private static final double OPINION_MILLIS = 35;

  private final float[] shares = new float[Strip.LENGTH];
  private final double presence;

  /** Reads one mark's channels of the network's output. */
  public MarkCurve(float[][] output, int mark) {
    float peak = Float.NEGATIVE_INFINITY;
    for (int phase = 0; phase < Features.FOLD; phase++) {
      for (float value : output[mark * Features.FOLD + phase]) {
        peak = value > peak ? value : peak;
      }
    }
    float sum = 0;
    for (int phase = 0; phase < Features.FOLD; phase++) {
      float[] channel = output[mark * Features.FOLD + phase];
      for (int step = 0; step < channel.length; step++) {
        float depth = (peak - channel[step]) * STEPS_PER_UNIT + 0.5f;
        if (depth < FADE.length) {
          shares[step * Features.FOLD + phase] = FADE[(int) depth];
          sum += FADE[(int) depth];
        }
      }
    }
    for (int i = 0; i < shares.length; i++) {
      shares[i] /= sum;
    }
    presence = 1 / (1 + StrictMath.exp(-peak) / sum);
  }

  /**
   * Takes in another engine's answer as evidence: the belief around it grows by up to {@code 1 +
   * strength}. That decides between two guesses, and hardly moves a sure one.
   */
  void favour(double millis, double strength) {
    if (Double.isNaN(millis)) {
      return;
    }
    float sum = 0;
    for (int i = 0; i < shares.length; i++) {
      double distance = (Strip.millisAt(i) - millis) / OPINION_MILLIS;
      shares[i] *= (float) (1 + strength / (1 + distance * distance * distance * distance));
      sum += shares[i];
    }
    for (int i = 0; i < shares.length; i++) {
      shares[i] /= sum;
    }
  }

  /** The belief that the mark exists at all. */
  public double presence() {
    return presence;
  }

  /** The belief in a sample, given that the mark exists. */
  public float share(int index) {
    return shares[index];
  }

  /** The mean of the quartiles near the median. A far second guess must not drag it in between. */
  public double millis() {
    double median = quantileMillis(0.5);
    double early = Math.max(quantileMillis(0.25), median - NEAR_MILLIS);
    double late = Math.min(quantileMillis(0.75), median + NEAR_MILLIS);
    return (early + median + late) / 3;
  }

  /**
   * How far from {@link #millis} the mark may be, nine times in ten. It is scaled up from the
   * distance that holds 70 % of the belief, so a faint second guess far away does not count.
   */
  public double spreadMillis() {
    int centre = (int) Math.round(Strip.indexAt(millis()));
    double radius = 0.5;
    double ring = shareOrZero(centre);
    double held = ring;
    for (int distance = 1; held < CORE_SHARE && distance < shares.length; distance++) {
      ring = shareOrZero(centre - distance) + shareOrZero(centre + distance);
      held += ring;
      radius++;
    }
    double beyond = (held - CORE_SHARE) / ring * Math.min(1, radius);
    return CORE_TO_NINE_TENTHS * (radius - beyond) * Strip.MILLIS_PER_SAMPLE;
  }

  private float shareOrZero(int index) {
    return index >= 0 && index < shares.length ? shares[index] : 0;
  }

  private double quantileMillis(double quantile) {
    double left = quantile;
    int i = 0;
    while (i < shares.length - 1 && shares[i] < left) {
      left -= shares[i++];
    }
    return Strip.millisAt(i - 0.5 + left / shares[i]);
  }
}
