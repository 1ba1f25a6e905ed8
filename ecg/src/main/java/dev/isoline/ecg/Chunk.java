package dev.isoline.ecg;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/**
 * A stretch of ECG as a device sends it. The arrays are shared, not copied: do not change them.
 *
 * @param startMicros time of the first sample on the device's clock
 * @param microvoltsPerCount the scale of each lead
 * @param counts samples by lead, {@link #MISSING} where there is none
 */
public record Chunk(
    long startMicros,
    double rateHz,
    List<String> leads,
    double[] microvoltsPerCount,
    int[][] counts) {

  public static final int MISSING = Integer.MIN_VALUE;
  public static final int MIN_RATE_HZ = 100;
  public static final int MAX_RATE_HZ = 2000;
  public static final int MAX_LEADS = 12;
  public static final int MAX_LEAD_NAME_LENGTH = 80;

  /** About 9,000 years either side of 1970, which leaves room for arithmetic on times. */
  private static final long MAX_MICROS = 1L << 58;

  private static final double MAX_MICROVOLTS_PER_COUNT = 1000;
  private static final double FINE_MICROVOLTS_PER_COUNT = 0.01;

  /**
   * Refuses, with an {@link IllegalArgumentException} that names the value, what is out of bounds.
   */
  public Chunk {
    leads = List.copyOf(leads);
    if (!(rateHz >= MIN_RATE_HZ && rateHz <= MAX_RATE_HZ)) {
      throw refusal("rate %s Hz is outside %d to %d Hz", plain(rateHz), MIN_RATE_HZ, MAX_RATE_HZ);
    }
    if (leads.isEmpty() || leads.size() > MAX_LEADS) {
      throw refusal("%d leads is outside 1 to %d", leads.size(), MAX_LEADS);
    }
    if (counts.length != leads.size() || microvoltsPerCount.length != leads.size()) {
      throw refusal(
          "%d lead names do not match %d signals and %d scales",
          leads.size(), counts.length, microvoltsPerCount.length);
    }
    if (startMicros < -MAX_MICROS || startMicros > MAX_MICROS) {
      throw refusal("start time %d microseconds is no date", startMicros);
    }
    for (int lead = 0; lead < counts.length; lead++) {
      if (leads.get(lead).length() > MAX_LEAD_NAME_LENGTH) {
        throw refusal("the name of lead %d is over %d characters", lead, MAX_LEAD_NAME_LENGTH);
      }
      if (counts[lead].length == 0 || counts[lead].length != counts[0].length) {
        throw refusal(
            "lead %d has %d samples; all leads need the same number, at least 1",
            lead, counts[lead].length);
      }
      double scale = Math.abs(microvoltsPerCount[lead]);
      if (!(scale > 0 && scale <= MAX_MICROVOLTS_PER_COUNT)) {
        throw refusal(
            "scale %s microvolts a count is outside 0 (not included) to %s",
            plain(microvoltsPerCount[lead]), plain(MAX_MICROVOLTS_PER_COUNT));
      }
    }
  }

  /** A chunk from voltages by lead, kept to 0.01 µV. NaN is a missing sample. */
  public static Chunk ofMicrovolts(
      long startMicros, double rateHz, List<String> leads, double[]... microvolts) {
    int[][] counts = new int[microvolts.length][];
    for (int lead = 0; lead < counts.length; lead++) {
      counts[lead] = Arrays.stream(microvolts[lead]).mapToInt(Chunk::fineCount).toArray();
    }
    double[] scales = new double[counts.length];
    Arrays.fill(scales, FINE_MICROVOLTS_PER_COUNT);
    return new Chunk(startMicros, rateHz, leads, scales, counts);
  }

  /** Samples a lead. */
  public int length() {
    return counts[0].length;
  }

  /** When the sample at this index was taken. */
  public long microsAt(int index) {
    return startMicros + Math.round(index * 1e6 / rateHz);
  }

  /** When the next chunk should start. */
  public long endMicros() {
    return microsAt(length());
  }

  /** The samples from one index up to, not including, another. */
  public Chunk slice(int from, int to) {
    int[][] part = new int[counts.length][];
    Arrays.setAll(part, lead -> Arrays.copyOfRange(counts[lead], from, to));
    return new Chunk(microsAt(from), rateHz, leads, microvoltsPerCount, part);
  }

  /** The same samples at another time. */
  public Chunk startingAt(long micros) {
    return new Chunk(micros, rateHz, leads, microvoltsPerCount, counts);
  }

  /** Whether each lead holds one value throughout, as when the electrodes are off. */
  public boolean isFlat() {
    return Arrays.stream(counts).allMatch(lead -> Arrays.stream(lead).allMatch(c -> c == lead[0]));
  }

  private static int fineCount(double microvolts) {
    double count = Math.rint(microvolts / FINE_MICROVOLTS_PER_COUNT);
    return Math.abs(count) <= Integer.MAX_VALUE ? (int) count : MISSING;
  }

  private static String plain(double value) {
    return Double.toString(value).replaceFirst("\\.0$", "");
  }

  @SuppressWarnings("AnnotateFormatMethod") // the annotation would be this module's only dependency
  private static IllegalArgumentException refusal(String format, Object... values) {
    return new IllegalArgumentException(String.format(Locale.ROOT, format, values));
  }
}
