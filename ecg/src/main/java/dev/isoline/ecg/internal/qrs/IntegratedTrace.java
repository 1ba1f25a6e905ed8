package dev.isoline.ecg.internal.qrs;

import dev.isoline.ecg.Strip;
import dev.isoline.ecg.internal.stage.StateReader;
import dev.isoline.ecg.internal.stage.StateWriter;
import java.util.Arrays;

/** The last seconds of Pan-Tompkins' integrated signal, thinned, for the genetic threshold. */
final class IntegratedTrace {

  private static final int STRIDE = 5;
  private static final int LENGTH = Samples.ofMillis(4000) / STRIDE;

  private final float[] amplitudes;
  private int filled;
  private long endIndex;

  /** The fit since the last addition, or NaN: there is at most one a block. */
  private float fitted = Float.NaN;

  IntegratedTrace() {
    amplitudes = new float[LENGTH];
  }

  IntegratedTrace(StateReader in) {
    amplitudes = in.readFloats();
    filled = in.readInt();
    endIndex = in.readLong();
  }

  void save(StateWriter out) {
    out.writeFloats(amplitudes).writeInt(filled).writeLong(endIndex);
  }

  /** Adds a stretch of integrated power that ends at an index of the run. */
  void add(float[] power, int from, int to, long toIndex) {
    int count = (to - from) / STRIDE;
    System.arraycopy(amplitudes, count, amplitudes, 0, LENGTH - count);
    for (int i = 0; i < count; i++) {
      amplitudes[LENGTH - count + i] = (float) Math.sqrt(Math.abs(power[from + i * STRIDE]));
    }
    filled = Math.min(LENGTH, filled + count);
    endIndex = toIndex;
    fitted = Float.NaN;
  }

  /** The amplitude of the square wave that best fits the trace from an index on. */
  float fittedAmplitude(long fromIndex) {
    if (Float.isNaN(fitted)) {
      int count = (int) Math.max(1, Math.min(filled, (endIndex - fromIndex) / STRIDE));
      float[] recent = Arrays.copyOfRange(amplitudes, LENGTH - count, LENGTH);
      fitted = SquareWaveFit.amplitude(recent, (double) Strip.RATE_HZ / STRIDE);
    }
    return fitted;
  }
}
