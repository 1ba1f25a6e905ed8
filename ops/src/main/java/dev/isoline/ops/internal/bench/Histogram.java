package dev.isoline.ops.internal.bench;

/** Counts times to the millisecond, up to ten minutes; longer ones count as that. */
final class Histogram {

  private static final int MAX_MILLIS = 600_000;

  private final int[] counts = new int[MAX_MILLIS + 1];
  private long total;

  void add(double millis) {
    counts[(int) Math.max(0, Math.min(MAX_MILLIS, Math.ceil(millis)))]++;
    total++;
  }

  long count() {
    return total;
  }

  /** The least time that this share of all, from 0 to 1, does not exceed. */
  int quantileMillis(double share) {
    if (total == 0) {
      throw new IllegalStateException("no result came in the measured time; run for longer");
    }
    long wanted = Math.max(1, (long) Math.ceil(share * (double) total));
    long seen = 0;
    int millis = -1;
    while (seen < wanted) {
      seen += counts[++millis];
    }
    return millis;
  }
}
