package dev.isoline.records.internal.csv;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * How a time column usually advances from row to row, in its own ticks. Exact stamps show a single
 * lost row. Rough ones, which are rounded to more than a sample, jitter, or repeat for a packet,
 * show only longer gaps.
 *
 * @param usual the mean step outside gaps
 * @param grain how far a stamp may be off
 * @param gap a longer step is a gap
 * @param counts whether every usual step is the same whole number
 */
record Steps(double usual, double grain, double gap, boolean rough, boolean counts) {

  /** Empty if the column does not advance. */
  static Optional<Steps> of(double[] stamps) {
    int[] rows = IntStream.range(0, stamps.length).filter(i -> !Double.isNaN(stamps[i])).toArray();
    double[] steps =
        IntStream.range(1, rows.length)
            .mapToDouble(i -> (stamps[rows[i]] - stamps[rows[i - 1]]) / (rows[i] - rows[i - 1]))
            .sorted()
            .toArray();
    if (steps.length < 2 || !(steps[steps.length - 1] > 0)) {
      return Optional.empty();
    }
    double median = steps[steps.length / 2];
    double low = steps[steps.length / 100];
    double resolution = resolution(steps);
    if (low > 0 && median - low <= 1.01 * Math.max(resolution, median / 10)) {
      // With stamps as coarse as the step, a double step is rounding if common and a gap if rare.
      boolean rounded = steps[(int) (steps.length * 0.995)] > 1.5 * median;
      double gap = Math.max(1.5 * median, rounded ? median + 1.01 * resolution : 0);
      double usual = meanUpTo(steps, gap);
      boolean counts = resolution >= 1 && low == median && usual == median;
      return Optional.of(new Steps(usual, Math.max(resolution, median - low), gap, false, counts));
    }
    double stride = stride(steps);
    double usual = meanUpTo(steps, 2.5 * stride);
    Steps rough = new Steps(usual, stride, Math.max(2.5 * stride, 10 * usual), true, false);
    return usual > 0 ? Optional.of(rough) : Optional.empty();
  }

  /** Whether so much time over so many rows means that rows are missing. */
  boolean isGap(double ticks, long rows) {
    return ticks - (double) (rows - 1) * usual > gap;
  }

  boolean isBackwards(double ticks) {
    return ticks < (rough ? -gap : -grain);
  }

  /** The largest power of ten that every step is a multiple of. */
  private static double resolution(double[] steps) {
    double median = Math.abs(steps[steps.length / 2]);
    for (double power = Math.floor(Math.log10(median * 1.001)); power > -12; power--) {
      double unit = Math.pow(10, power);
      if (Arrays.stream(steps).allMatch(s -> Math.abs(s / unit - Math.rint(s / unit)) < 0.002)) {
        return unit;
      }
    }
    return 0;
  }

  /** The size of step in which most of the time passes, leaving out a few that may be gaps. */
  private static double stride(double[] sorted) {
    double[] forward = Arrays.stream(sorted).filter(step -> step > 0).toArray();
    int kept = Math.max(1, forward.length - 3);
    double half = Arrays.stream(forward, 0, kept).sum() / 2;
    int at = 0;
    for (double sum = forward[0]; sum < half && at + 1 < kept; sum += forward[at]) {
      at++;
    }
    return forward[at];
  }

  private static double meanUpTo(double[] steps, double limit) {
    return Arrays.stream(steps).filter(step -> Math.abs(step) <= limit).average().orElse(0);
  }
}
