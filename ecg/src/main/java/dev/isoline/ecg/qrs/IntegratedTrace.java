package dev.isoline.ecg.qrs;

import dev.isoline.ecg.Strip;
import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;

/** The last seconds of Pan-Tompkins' integrated signal, thinned, for the genetic threshold. */
final class IntegratedTrace {

  private static final int STRIDE = 5;
  private static final int LENGTH = SampleCounts.ofMillis(4000) / STRIDE;

  private final float[] powers;
  private int filled;
  private long endIndex;

  /** The fit since the last addition, or NaN: there is at most one a block. */
  private float fitted = Float.NaN;

  IntegratedTrace() {
    powers = new float[LENGTH];
  }

  IntegratedTrace(StateReader in) {
    powers = in.readFloats();
    filled = in.readInt();
    endIndex = in.readLong();
  }

  void save(StateWriter out) {
    out.writeFloats(powers).writeInt(filled).writeLong(endIndex);
  }

  /** Adds some steps of integrated power, which end at an index of the run. */
  void add(float[] power, int from, int to, long toIndex) {
    int count = (to - from) * BandPass.STRIDE / STRIDE;
    System.arraycopy(powers, count, powers, 0, LENGTH - count);
    for (int i = 0; i < count; i++) {
      powers[LENGTH - count + i] = power[from + i * STRIDE / BandPass.STRIDE];
    }
    filled = Math.min(LENGTH, filled + count);
    endIndex = toIndex;
    fitted = Float.NaN;
  }

  /** The amplitude of the square wave that best fits the trace from an index on. */
  float fittedAmplitude(long fromIndex) {
    if (Float.isNaN(fitted)) {
      int count = (int) Math.max(1, Math.min(filled, (endIndex - fromIndex) / STRIDE));
      float[] recent = new float[count];
      for (int i = 0; i < count; i++) {
        recent[i] = (float) Math.sqrt(Math.abs(powers[LENGTH - count + i]));
      }
      fitted = SquareWaveFit.amplitude(recent, (double) Strip.RATE_HZ / STRIDE);
    }
    return fitted;
  }
}
