package dev.isoline.lab.detector;

import dev.isoline.ecg.qrs.Perceptron;
import dev.isoline.lab.internal.nn.Adam;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** Back-propagation and Adam for one {@link Perceptron}, whose weights it changes in place. */
final class PerceptronLearner {

  private static final float WEIGHT_DECAY = 0.02f;

  private final Perceptron network;
  private final float[][][] gradients;
  private final List<Adam> rows = new ArrayList<>();

  /** Starts from random weights, for layers of these widths from the input on. */
  PerceptronLearner(SplittableRandom random, int... widths) {
    network = new Perceptron(zeros(widths));
    gradients = zeros(widths);
    for (int layer = 0; layer < gradients.length; layer++) {
      for (int row = 0; row < gradients[layer].length; row++) {
        var adam = new Adam(network.weights()[layer][row]);
        gradients[layer][row] = adam.gradient();
        rows.add(adam);
      }
    }
    for (float[][] layer : network.weights()) {
      double limit = Math.sqrt(4.0 / layer.length);
      for (int row = 0; row < layer.length - 1; row++) {
        for (int out = 0; out < layer[row].length; out++) {
          layer[row][out] = (float) random.nextDouble(-limit, limit);
        }
      }
    }
  }

  private static float[][][] zeros(int[] widths) {
    float[][][] weights = new float[widths.length - 1][][];
    for (int layer = 0; layer < weights.length; layer++) {
      weights[layer] = new float[widths[layer] + 1][widths[layer + 1]];
    }
    return weights;
  }

  Perceptron network() {
    return network;
  }

  /** The input, followed by the output of each layer. */
  float[][] forward(float[] input) {
    float[][] values = new float[gradients.length + 1][];
    values[0] = input;
    for (int layer = 0; layer < gradients.length; layer++) {
      values[layer + 1] = network.applyLayer(layer, values[layer]);
    }
    return values;
  }

  /** Adds one example's gradient, and returns the loss's slope by the input if that is wanted. */
  float[] backward(float[][] values, float[] outputSlope, boolean toInput) {
    float[] slope = outputSlope;
    for (int layer = gradients.length - 1; layer >= 0; layer--) {
      float[] input = values[layer];
      float[] inputSlope = new float[input.length];
      for (int i = 0; i < input.length; i++) {
        if (layer > 0 && input[i] == 0) {
          continue;
        }
        addScaled(gradients[layer][i], slope, input[i]);
        if (layer > 0 || toInput) {
          inputSlope[i] = dot(network.weights()[layer][i], slope);
        }
      }
      addScaled(gradients[layer][input.length], slope, 1);
      slope = inputSlope;
    }
    return slope;
  }

  private static void addScaled(float[] sum, float[] values, float scale) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += scale * values[i];
    }
  }

  private static float dot(float[] a, float[] b) {
    float sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  /** Moves the weights against the gradients added since the last step. */
  void step(float rate) {
    rows.forEach(row -> row.step(rate, WEIGHT_DECAY));
  }
}
