package dev.isoline.lab.internal.nn;

import dev.isoline.ecg.nn.Convolution;
import dev.isoline.ecg.nn.Convolution.Activation;
import dev.isoline.ecg.nn.Matrices;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * Sums the gradient of one convolution and updates its weights in place. A signal is a matrix with
 * a column for each time, so each tap is one product of matrices.
 */
final class LayerLearner {

  private final Convolution layer;
  private final int inputs;
  private final int outputs;

  /** For each tap, a matrix of outputs by inputs. */
  private final float[] weights;

  /** For each tap, the transpose of that matrix, as the backward pass needs it. */
  private final float[] transposed;

  /** 1 for a weight that is learned, 0 for one that is held at zero. */
  private final float[] kept;

  private final Optimiser weightOptimiser;
  private final Optimiser biasOptimiser;
  private float[] ones = {};

  LayerLearner(Convolution layer, boolean muon) {
    this.layer = layer;
    inputs = layer.inputs();
    outputs = layer.outputs();
    weights = new float[layer.taps() * inputs * outputs];
    transposed = new float[weights.length];
    kept = new float[weights.length];
    for (int i = 0; i < weights.length; i++) {
      weights[i] = layer.weights()[i % outputs][i / outputs];
      kept[i] = weights[i] == 0 ? 0 : 1;
    }
    weightOptimiser = muon && rectified() ? new Muon(weights, outputs) : new Adam(weights);
    biasOptimiser = new Adam(layer.biases());
    shareWeights();
  }

  /** Leaves the rectified sums in {@code sums}, for the backward pass. */
  void forward(float[] input, float[] sums, float[] output) {
    int length = input.length / inputs;
    System.arraycopy(layer.biases(), 0, sums, 0, outputs);
    for (int filled = outputs; filled < sums.length; filled *= 2) {
      System.arraycopy(sums, 0, sums, filled, Math.min(filled, sums.length - filled));
    }
    for (int tap = 0; tap < layer.taps(); tap++) {
      int from = Math.max(0, layer.offsetOf(tap));
      int to = Math.max(0, -layer.offsetOf(tap));
      int times = length - from - to;
      if (times > 0) {
        Products.add(
            outputs,
            inputs,
            times,
            weights,
            tap * inputs * outputs,
            input,
            from * inputs,
            sums,
            to * outputs);
      }
    }
    if (rectified()) {
      Matrices.rectify(sums);
    }
    if (layer.activation() == Activation.RESIDUAL_RELU) {
      add(sums, input, output);
    } else {
      System.arraycopy(sums, 0, output, 0, sums.length);
    }
  }

  /** Adds to the weights' gradient, and writes the gradient by the input. Uses the sums up. */
  void backward(float[] input, float[] sums, float[] outputGradient, float[] inputGradient) {
    int length = input.length / inputs;
    float[] sumGradient = rectified() ? throughRectifier(sums, outputGradient) : outputGradient;
    if (layer.activation() == Activation.RESIDUAL_RELU) {
      System.arraycopy(outputGradient, 0, inputGradient, 0, inputGradient.length);
    } else {
      Arrays.fill(inputGradient, 0);
    }
    if (ones.length < length) {
      ones = new float[length];
      Arrays.fill(ones, 1);
    }
    Products.add(outputs, length, 1, sumGradient, 0, ones, 0, biasOptimiser.gradient(), 0);
    for (int tap = 0; tap < layer.taps(); tap++) {
      int from = Math.max(0, layer.offsetOf(tap));
      int to = Math.max(0, -layer.offsetOf(tap));
      int times = length - from - to;
      int at = tap * inputs * outputs;
      if (times > 0) {
        Products.addTransposed(
            outputs,
            times,
            inputs,
            sumGradient,
            to * outputs,
            input,
            from * inputs,
            weightGradient(),
            at);
        Products.add(
            inputs,
            outputs,
            times,
            transposed,
            at,
            sumGradient,
            to * outputs,
            inputGradient,
            from * inputs);
      }
    }
  }

  void step(double rate, double decay) {
    zeroPruned(weightGradient());
    weightOptimiser.step(rate, decay);
    biasOptimiser.step(rate, 0);
    zeroPruned(weights);
    shareWeights();
  }

  /** From the next step on, a residual layer keeps only its largest weights. */
  void prune(double keptShare) {
    if (layer.activation() == Activation.RESIDUAL_RELU) {
      IntStream.range(0, weights.length)
          .boxed()
          .sorted(Comparator.comparingDouble(index -> Math.abs(weights[index])))
          .limit(Math.round(weights.length * (1 - keptShare)))
          .forEach(index -> kept[index] = 0);
    }
  }

  float[] weightGradient() {
    return weightOptimiser.gradient();
  }

  private boolean rectified() {
    return layer.activation() != Activation.LINEAR;
  }

  private void zeroPruned(float[] values) {
    for (int i = 0; i < values.length; i++) {
      values[i] *= kept[i];
    }
  }

  private void shareWeights() {
    for (int tap = 0; tap < layer.taps(); tap++) {
      for (int output = 0; output < outputs; output++) {
        float[] row = layer.weights()[output];
        for (int k = tap * inputs; k < (tap + 1) * inputs; k++) {
          row[k] = weights[k * outputs + output];
        }
        System.arraycopy(row, tap * inputs, transposed, (tap * outputs + output) * inputs, inputs);
      }
    }
  }

  // These two loops have no branches, so that the JIT compiler turns them into vector code.

  private static void add(float[] a, float[] b, float[] sum) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] = a[i] + b[i];
    }
  }

  private static float[] throughRectifier(float[] rectified, float[] gradient) {
    for (int i = 0; i < rectified.length; i++) {
      rectified[i] = gradient[i] * (rectified[i] / (rectified[i] + 1e-20f));
    }
    return rectified;
  }
}
