package dev.isoline.lab.internal.nn;

import dev.isoline.ecg.nn.Convolution;
import dev.isoline.ecg.nn.Convolution.Activation;
import dev.isoline.ecg.nn.Matrices;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/** Sums the gradient of one convolution and updates its weights in place. */
final class LayerLearner {

  private final Convolution layer;
  private final Adam[] weights;
  private final float[][] weightGradients;
  private final Adam biases;

  /** The weights as the backward pass needs them: by input channel, with the taps reversed. */
  private final float[][] mirrored;

  /** By output channel, the weights that are held at zero. */
  private final int[][] pruned;

  LayerLearner(Convolution layer) {
    pruned = new int[layer.outputs()][0];
    this.layer = layer;
    weights = Arrays.stream(layer.weights()).map(Adam::new).toArray(Adam[]::new);
    weightGradients = Arrays.stream(weights).map(Adam::gradient).toArray(float[][]::new);
    biases = new Adam(layer.biases());
    mirrored = new float[layer.inputs()][layer.taps() * layer.outputs()];
    mirror();
  }

  /** Adds to the weights' gradient, and turns the sums of the forward pass into their gradient. */
  void learn(float[][] input, float[][] sums, float[][] outputGradient) {
    boolean rectified = layer.activation() != Activation.LINEAR;
    for (int output = 0; output < sums.length; output++) {
      float[] sum = sums[output];
      float[] gradient = outputGradient[output];
      float total = 0;
      for (int t = 0; t < sum.length; t++) {
        // The sign bit as a factor, since a branch here is wrong half of the time.
        sum[t] = rectified ? gradient[t] * (~Float.floatToRawIntBits(sum[t]) >>> 31) : gradient[t];
        total += sum[t];
      }
      biases.gradient()[output] += total;
    }
    Matrices.multiplyAdd(sums, patchesByTime(input), weightGradients);
  }

  float[][] inputGradient(float[][] sumGradient, float[][] outputGradient) {
    boolean residual = layer.activation() == Activation.RESIDUAL_RELU;
    float[][] gradient = new float[layer.inputs()][];
    Arrays.setAll(
        gradient, i -> residual ? outputGradient[i].clone() : new float[sumGradient[0].length]);
    Matrices.multiplyAdd(mirrored, layer.shiftedByTap(sumGradient), gradient);
    return gradient;
  }

  void step(double rate, double decay) {
    Arrays.stream(weights).forEach(row -> row.step(rate, decay));
    biases.step(rate, 0);
    for (int output = 0; output < pruned.length; output++) {
      for (int index : pruned[output]) {
        layer.weights()[output][index] = 0;
      }
    }
    mirror();
  }

  /** From the next step on, each output of a residual layer keeps only its largest weights. */
  void prune(double keptShare) {
    if (layer.activation() != Activation.RESIDUAL_RELU) {
      return;
    }
    for (int output = 0; output < pruned.length; output++) {
      float[] row = layer.weights()[output];
      pruned[output] =
          IntStream.range(0, row.length)
              .boxed()
              .sorted(Comparator.comparingDouble(index -> Math.abs(row[index])))
              .limit(Math.round(row.length * (1 - keptShare)))
              .mapToInt(Integer::intValue)
              .toArray();
    }
  }

  float[][] weightGradients() {
    return weightGradients;
  }

  private float[][] patchesByTime(float[][] input) {
    int length = input[0].length;
    int centre = layer.taps() / 2 * input.length;
    float[][] patches = Matrices.zeros(length, layer.taps() * input.length);
    for (int t = 0; t < length; t++) {
      for (int channel = 0; channel < input.length; channel++) {
        patches[t][centre + channel] = input[channel][t];
      }
    }
    for (int tap = 0; tap < layer.taps(); tap++) {
      int offset = layer.offsetOf(tap);
      for (int t = Math.max(0, -offset);
          offset != 0 && t < Math.min(length, length - offset);
          t++) {
        System.arraycopy(patches[t + offset], centre, patches[t], tap * input.length, input.length);
      }
    }
    return patches;
  }

  private void mirror() {
    for (int output = 0; output < layer.outputs(); output++) {
      for (int tap = 0; tap < layer.taps(); tap++) {
        for (int input = 0; input < mirrored.length; input++) {
          mirrored[input][(layer.taps() - 1 - tap) * layer.outputs() + output] =
              layer.weights()[output][tap * mirrored.length + input];
        }
      }
    }
  }
}
