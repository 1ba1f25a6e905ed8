package dev.isoline.records.internal.csv;

import dev.isoline.ecg.Chunk;
import dev.isoline.records.internal.source.Source;
import dev.isoline.records.internal.source.Source.Block;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Puts a table's rows on an even grid of time: by counting, and by their stamps after a gap. */
final class TablePass implements Source.Pass {

  private static final double MICROVOLTS_PER_COUNT = 0.01;

  /** Where stamps are used: how they step, the first one, and the ticks from sample to sample. */
  record Grid(Steps steps, double firstStamp, double ticksPerSample) {}

  private final SampleRows rows;
  private final double[] microvoltsPerValue;
  private final double rateHz;
  private final @Nullable Grid grid;
  private double @Nullable [] values;
  private long index = -1;
  private double stamp = Double.NaN;
  private long stampIndex;

  TablePass(SampleRows rows, double[] microvoltsPerValue, double rateHz, @Nullable Grid grid) {
    this.rows = rows;
    this.microvoltsPerValue = microvoltsPerValue;
    this.rateHz = rateHz;
    this.grid = grid;
    advance();
  }

  @Override
  public @Nullable Block next() {
    if (values == null) {
      return null;
    }
    int[][] counts = new int[microvoltsPerValue.length][Block.SAMPLES + (int) rateHz + 2];
    Arrays.stream(counts).forEach(lead -> Arrays.fill(lead, Chunk.MISSING));
    long first = index;
    int length = 0;
    while (values != null
        && (double) (index - first - length) <= Block.MAX_FILLED_SECONDS * rateHz) {
      int at = (int) (index - first);
      if (at >= Block.SAMPLES) {
        length = at;
        break;
      }
      for (int lead = 0; lead < counts.length; lead++) {
        double count = Math.rint(values[lead] * microvoltsPerValue[lead] / MICROVOLTS_PER_COUNT);
        counts[lead][at] = Math.abs(count) <= Integer.MAX_VALUE ? (int) count : Chunk.MISSING;
      }
      length = at + 1;
      advance();
    }
    for (int lead = 0; lead < counts.length; lead++) {
      counts[lead] = Arrays.copyOf(counts[lead], length);
    }
    double[] scales = new double[counts.length];
    Arrays.fill(scales, MICROVOLTS_PER_COUNT);
    return new Block((double) first / rateHz, length / rateHz, scales, counts);
  }

  private void advance() {
    values = rows.next();
    index++;
    if (values == null || grid == null || Double.isNaN(values[values.length - 1])) {
      return;
    }
    double next = values[values.length - 1];
    if (grid.steps.isGap(next - stamp, index - stampIndex)) {
      index = Math.max(index, Math.round((next - grid.firstStamp) / grid.ticksPerSample));
    }
    stamp = next;
    stampIndex = index;
  }
}
