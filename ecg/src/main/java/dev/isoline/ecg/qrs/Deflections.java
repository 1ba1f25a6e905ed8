package dev.isoline.ecg.qrs;

import dev.isoline.ecg.stage.Message.Block;
import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import java.util.Arrays;

/**
 * The largest upward and downward deflections of a complex: the two places for its R mark.
 *
 * @param up the size of the upward one over all leads, in microvolts if the weights are 1
 */
record Deflections(long upIndex, float up, long downIndex, float down) {

  private static final float[] ONES = new float[2 * Block.LENGTH];

  static {
    Arrays.fill(ONES, 1);
  }

  /** Stands in for a peak that is not worth measuring. */
  static Deflections unmeasured(long index) {
    return new Deflections(index, 0, index, 0);
  }

  /** Measures a stretch of the window, with all leads and all places alike. */
  static Deflections in(SignalWindow window, int from, int to) {
    return in(window, from, to, ONES, ONES);
  }

  /**
   * Measures a stretch of the window from the line between its ends, which takes out slow noise.
   *
   * @param emphasis a smooth curve over the window that is high on the complex, to keep the marks
   *     off larger but slower waves beside it
   */
  static Deflections in(
      SignalWindow window, int from, int to, float[] leadWeights, float[] emphasis) {
    float[] ups = new float[to - from];
    float[] downs = new float[to - from];
    for (int lead = 0; lead < window.leads(); lead++) {
      float weight = leadWeights[lead];
      if (weight == 0) {
        continue;
      }
      float[] x = window.microvolts(lead);
      float level = x[from];
      float tilt = (x[to - 1] - level) / (to - 1 - from);
      for (int i = 0; i < ups.length; i++) {
        float value = x[from + i] - level - tilt * i;
        float above = 0.5f * (value + Math.abs(value));
        float below = value - above;
        ups[i] += weight * above * above;
        downs[i] += weight * below * below;
      }
    }
    int up = largest(ups, emphasis, from);
    int down = largest(downs, emphasis, from);
    return new Deflections(
        window.indexOf(from + up), (float) Math.sqrt(ups[up]),
        window.indexOf(from + down), (float) Math.sqrt(downs[down]));
  }

  private static int largest(float[] values, float[] emphasis, int from) {
    int best = 0;
    float most = 0;
    for (int i = 0; i < values.length; i++) {
      float value = values[i] * emphasis[from + i];
      if (value > most) {
        most = value;
        best = i;
      }
    }
    return best;
  }

  float peakToPeak() {
    return up + down;
  }

  static Deflections read(StateReader in) {
    return new Deflections(in.readLong(), in.readFloat(), in.readLong(), in.readFloat());
  }

  void save(StateWriter out) {
    out.writeLong(upIndex).writeFloat(up).writeLong(downIndex).writeFloat(down);
  }
}
