package dev.isoline.ecg.wander;

import dev.isoline.ecg.Strip;
import dev.isoline.ecg.stage.SampleBuffer;
import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;

/**
 * Subtracts what lies under 0.4 Hz. The wander is estimated from the means of 100 ms cells by a
 * symmetric filter five seconds long, so it has no phase error and ST and T keep their shape.
 */
final class WanderFilter {

  private static final int CELL = 25;
  private static final int REACH_CELLS = 25;
  private static final double CUTOFF_HZ = 0.38;
  private static final float[] TAPS =
      LowPass.taps(
          2 * REACH_CELLS + 1, REACH_CELLS, REACH_CELLS, CUTOFF_HZ * CELL / Strip.RATE_HZ, 0.6);

  /** Samples needed after the end of a stretch, unless the run is over. */
  static final int LOOKAHEAD = (REACH_CELLS + 1) * CELL;

  private final SampleBuffer cells;

  WanderFilter(int leadCount) {
    cells = new SampleBuffer(leadCount, 0);
  }

  WanderFilter(StateReader in) {
    cells = new SampleBuffer(in);
  }

  void save(StateWriter out) {
    cells.save(out);
  }

  /** The next stretch of the signal, which starts on a cell's edge, without its wander. */
  float[][] remove(SampleBuffer signal, long first, int length) {
    measureCells(signal, Math.min(signal.end(), first + length + LOOKAHEAD));
    float[][] result = signal.copy(first, length);
    long firstCell = first / CELL;
    for (int lead = 0; lead < result.length; lead++) {
      float[] samples = result[lead];
      float left = wander(lead, firstCell - 1);
      for (int cell = 0; (cell - 1) * CELL + CELL / 2 < length; cell++) {
        float right = wander(lead, firstCell + cell);
        float slope = (right - left) / CELL;
        int centre = (cell - 1) * CELL + CELL / 2;
        for (int i = Math.max(0, centre); i < Math.min(length, centre + CELL); i++) {
          samples[i] -= left + slope * (i - centre);
        }
        left = right;
      }
    }
    // Twice the reach, since the end of a run is mirrored.
    cells.discardBefore(firstCell - 2L * REACH_CELLS);
    return result;
  }

  private void measureCells(SampleBuffer signal, long end) {
    for (long from = cells.end() * CELL; from < end; from += CELL) {
      int count = (int) Math.min(CELL, end - from);
      int at = cells.extend(1);
      int offset = signal.offset(from);
      for (int lead = 0; lead < signal.leadCount(); lead++) {
        float[] samples = signal.lead(lead);
        float sum = 0;
        for (int i = offset; i < offset + count; i++) {
          sum += samples[i];
        }
        cells.lead(lead)[at] = sum / count;
      }
    }
  }

  private float wander(int lead, long cell) {
    float[] means = cells.lead(lead);
    float sum = 0;
    if (cell >= REACH_CELLS && cell + REACH_CELLS < cells.end()) {
      int centre = cells.offset(cell);
      for (int i = 1; i <= REACH_CELLS; i++) {
        sum += TAPS[REACH_CELLS + i] * (means[centre - i] + means[centre + i]);
      }
      return sum + TAPS[REACH_CELLS] * means[centre];
    }
    for (int i = 0; i < TAPS.length; i++) {
      long folded = Math.floorMod(cell - REACH_CELLS + i, 2 * cells.end());
      sum += TAPS[i] * means[cells.offset(Math.min(folded, 2 * cells.end() - 1 - folded))];
    }
    return sum;
  }
}
