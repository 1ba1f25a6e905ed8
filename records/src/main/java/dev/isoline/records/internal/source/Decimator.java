package dev.isoline.records.internal.source;

import dev.isoline.ecg.Chunk;
import dev.isoline.records.internal.source.Source.Block;
import java.util.Arrays;

/**
 * Divides a rate by averaging runs of samples, each timed at its middle. The result is still at
 * 1,000 Hz or more, so the mean leaves the ECG's band as it is.
 */
final class Decimator {

  private final Timing timing;
  private final int[][] left;
  private double[] scales = new double[0];
  private double endSeconds = Double.NaN;

  Decimator(Timing timing, int leads) {
    this.timing = timing;
    this.left = new int[leads][0];
  }

  Block reduce(Block block) {
    double periodSeconds = 1 / timing.fastestHz();
    boolean joined =
        Math.abs(block.startSeconds() - endSeconds) < periodSeconds / 2
            && Arrays.equals(scales, block.microvoltsPerCount());
    int carried = joined ? left[0].length : 0;
    int divisor = timing.divisor();
    int[][] means = new int[left.length][(carried + block.counts()[0].length) / divisor];
    for (int lead = 0; lead < left.length; lead++) {
      int[] fresh = block.counts()[lead];
      int[] counts = Arrays.copyOf(left[lead], carried + fresh.length);
      System.arraycopy(fresh, 0, counts, carried, fresh.length);
      Arrays.setAll(means[lead], i -> mean(counts, i * divisor, divisor));
      left[lead] = Arrays.copyOfRange(counts, means[lead].length * divisor, counts.length);
    }
    scales = block.microvoltsPerCount();
    endSeconds = block.startSeconds() + block.seconds();
    double startSeconds = block.startSeconds() + ((divisor - 1) / 2.0 - carried) * periodSeconds;
    return new Block(startSeconds, means[0].length / timing.rateHz(), scales, means);
  }

  private static int mean(int[] counts, int from, int length) {
    double sum = 0;
    for (int i = from; i < from + length; i++) {
      if (counts[i] == Chunk.MISSING) {
        return Chunk.MISSING;
      }
      sum += counts[i];
    }
    return (int) Math.round(sum / length);
  }
}
