package dev.isoline.ecg.nn;

import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import java.util.Arrays;

/**
 * A centred, dilated convolution that keeps the length, reading zeros past the ends. Signals are
 * indexed by channel, then time.
 *
 * @param taps an odd number
 * @param weights by output channel, then by {@code tap * inputs + input channel}
 */
public record Convolution(
    int taps, int dilation, Activation activation, float[][] weights, float[] biases) {

  /** What follows the weighted sum. */
  public enum Activation {
    LINEAR,
    RELU,
    /** The input plus the rectified sum. */
    RESIDUAL_RELU
  }

  public static Convolution read(StateReader in) {
    int taps = in.readInt();
    int dilation = in.readInt();
    Activation activation = Activation.valueOf(in.readString());
    float[] biases = in.readFloats();
    float[][] weights = new float[biases.length][];
    Arrays.setAll(weights, output -> in.readFloats());
    return new Convolution(taps, dilation, activation, weights, biases);
  }

  public void write(StateWriter out) {
    out.writeInt(taps).writeInt(dilation).writeString(activation.name()).writeFloats(biases);
    Arrays.stream(weights).forEach(out::writeFloats);
  }

  public int inputs() {
    return weights[0].length / taps;
  }

  public int outputs() {
    return biases.length;
  }

  /** How far in time a tap reads from the centre. */
  public int offsetOf(int tap) {
    return (tap - taps / 2) * dilation;
  }

  public float[][] apply(float[][] input) {
    float[][] rows = shiftedByTap(input);
    float[][] sums = Matrices.zeros(outputs(), input[0].length);
    for (int output = 0; output < sums.length; output++) {
      Arrays.fill(sums[output], biases[output]);
      Matrices.multiplyAdd(weights[output], rows, sums[output]);
    }
    activate(sums, input);
    return sums;
  }

  /** Turns the weighted sums into the output, in place. */
  void activate(float[][] sums, float[][] input) {
    for (int channel = 0; channel < sums.length && activation != Activation.LINEAR; channel++) {
      Matrices.rectify(sums[channel]);
      if (activation == Activation.RESIDUAL_RELU) {
        Matrices.add(sums[channel], 1, input[channel]);
      }
    }
  }

  /** A row for each tap and channel, so that the convolution becomes a product of matrices. */
  private float[][] shiftedByTap(float[][] signal) {
    float[][] rows = new float[taps * signal.length][];
    for (int row = 0; row < rows.length; row++) {
      if (offsetOf(row / signal.length) != 0) {
        rows[row] = new float[signal[0].length];
      }
    }
    shiftByTap(signal, rows);
    return rows;
  }

  /** Fills such rows, but for their ends. Those of the centre tap become the signal's own. */
  void shiftByTap(float[][] signal, float[][] rows) {
    for (int tap = 0; tap < taps; tap++) {
      int offset = offsetOf(tap);
      int kept = signal[0].length - Math.abs(offset);
      for (int channel = 0; channel < signal.length; channel++) {
        int row = tap * signal.length + channel;
        if (offset == 0) {
          rows[row] = signal[channel];
        } else if (kept > 0) {
          System.arraycopy(
              signal[channel], Math.max(0, offset), rows[row], Math.max(0, -offset), kept);
        }
      }
    }
  }
}
