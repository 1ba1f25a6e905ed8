package dev.isoline.ecg;

/**
 * The signal around one R mark, of a single beat or of an average of beats, with the baseline
 * removed. Every strip has {@link #LENGTH} samples a lead at {@link #RATE_HZ}, with the R mark at
 * index {@link #R_INDEX}. The arrays are shared, not copied: do not change them.
 *
 * @param microvolts samples by lead; past the ends of a recording the edge value is repeated
 * @param rrBeforeMillis time since the beat before, NaN if unknown
 * @param rrAfterMillis time to the next beat, NaN if unknown
 * @param beats how many beats were averaged
 */
public record Strip(float[][] microvolts, double rrBeforeMillis, double rrAfterMillis, int beats) {

  public static final int RATE_HZ = 250;
  public static final int MILLIS_PER_SAMPLE = 1000 / RATE_HZ;
  public static final int R_INDEX = 128;
  public static final int LENGTH = 352;

  /** Milliseconds from the R mark to a position in the strip. */
  public static double millisAt(double index) {
    return (index - R_INDEX) * MILLIS_PER_SAMPLE;
  }

  /** The position in the strip of a time from the R mark. */
  public static double indexAt(double millis) {
    return R_INDEX + millis / MILLIS_PER_SAMPLE;
  }
}
