package dev.isoline.ecg.internal.qrs;

import dev.isoline.ecg.internal.stage.StateReader;
import dev.isoline.ecg.internal.stage.StateWriter;
import java.util.Arrays;

/**
 * The largest upward and downward deflections of a complex: the two places for its R mark.
 *
 * @param up the size of the upward one over all leads, in microvolts if the weights are 1
 */
record Deflections(long upIndex, float up, long downIndex, float down) {

  /** Measures from the level at the two ends of a stretch of the window. */
  static Deflections in(SignalWindow window, int from, int to, float[] leadWeights) {
    float[] ups = new float[to - from];
    float[] downs = new float[to - from];
    for (int lead = 0; lead < leadWeights.length; lead++) {
      float weight = leadWeights[lead];
      if (weight == 0) {
        continue;
      }
      float[] x = window.microvolts(lead);
      float level = level(x[from], x[to - 1]);
      for (int i = 0; i < ups.length; i++) {
        float value = x[from + i] - level;
        float above = 0.5f * (value + Math.abs(value));
        float below = value - above;
        ups[i] += weight * above * above;
        downs[i] += weight * below * below;
      }
    }
    int up = largest(ups);
    int down = largest(downs);
    return new Deflections(
        window.indexOf(from + up), (float) Math.sqrt(ups[up]),
        window.indexOf(from + down), (float) Math.sqrt(downs[down]));
  }

  static float[] equalWeights(int leads) {
    float[] weights = new float[leads];
    Arrays.fill(weights, 1);
    return weights;
  }

  /** Zero, unless noise has carried both ends to one side of it: then the nearer end. */
  private static float level(float first, float last) {
    if (first * last <= 0) {
      return 0;
    }
    return Math.abs(first) < Math.abs(last) ? first : last;
  }

  private static int largest(float[] values) {
    int best = 0;
    for (int i = 1; i < values.length; i++) {
      if (values[i] > values[best]) {
        best = i;
      }
    }
    return best;
  }

  float peakToPeak() {
    return up + down;
  }

  long earliestIndex() {
    return Math.min(upIndex, downIndex);
  }

  static Deflections read(StateReader in) {
    return new Deflections(in.readLong(), in.readFloat(), in.readLong(), in.readFloat());
  }

  void save(StateWriter out) {
    out.writeLong(upIndex).writeFloat(up).writeLong(downIndex).writeFloat(down);
  }
}
