package dev.isoline.ecg.qrs;

import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import java.util.Arrays;

/**
 * Fully connected layers, with a rectifier after each but the last.
 *
 * @param weights by layer, input and output; a layer's last row holds its biases
 */
public record Perceptron(float[][][] weights) {

  public int inputs() {
    return weights[0].length - 1;
  }

  public int outputs() {
    return weights[weights.length - 1][0].length;
  }

  public float[] apply(float[] input) {
    float[] values = input;
    for (int layer = 0; layer < weights.length; layer++) {
      values = applyLayer(layer, values);
    }
    return values;
  }

  /** The output of one layer, rectified unless it is the last. */
  public float[] applyLayer(int layer, float[] input) {
    float[][] rows = weights[layer];
    float[] sums = rows[input.length].clone();
    int i = 0;
    // Four rows at a time: the loops are too short to pay for being entered once a row.
    for (; i + 4 <= input.length; i += 4) {
      addRows(sums, rows, input, i);
    }
    for (; i < input.length; i++) {
      for (int out = 0; out < sums.length; out++) {
        sums[out] += input[i] * rows[i][out];
      }
    }
    if (layer < weights.length - 1) {
      for (int out = 0; out < sums.length; out++) {
        sums[out] = 0.5f * (sums[out] + Math.abs(sums[out]));
      }
    }
    return sums;
  }

  private static void addRows(float[] sums, float[][] rows, float[] input, int first) {
    float[] rowA = rows[first];
    float[] rowB = rows[first + 1];
    float[] rowC = rows[first + 2];
    float[] rowD = rows[first + 3];
    float a = input[first];
    float b = input[first + 1];
    float c = input[first + 2];
    float d = input[first + 3];
    for (int out = 0; out < sums.length; out++) {
      sums[out] += (a * rowA[out] + b * rowB[out]) + (c * rowC[out] + d * rowD[out]);
    }
  }

  static Perceptron read(StateReader in) {
    float[][][] weights = new float[in.readInt()][][];
    for (int layer = 0; layer < weights.length; layer++) {
      weights[layer] = new float[in.readInt()][];
      Arrays.setAll(weights[layer], row -> in.readFloats());
    }
    return new Perceptron(weights);
  }

  void save(StateWriter out) {
    out.writeInt(weights.length);
    for (float[][] layer : weights) {
      out.writeInt(layer.length);
      Arrays.stream(layer).forEach(out::writeFloats);
    }
  }
}
