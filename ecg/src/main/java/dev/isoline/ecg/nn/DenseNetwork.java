package dev.isoline.ecg.nn;

import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import java.util.Arrays;

/**
 * A {@link Network} of one-tap layers, rectified but for the last, laid out to read one vector at a
 * time. Any thread may apply it.
 *
 * @param weights by layer, input and output; a layer's last row holds its biases
 */
public record DenseNetwork(float[][][] weights) {

  /** A copy of the network's weights as they stand. */
  public static DenseNetwork of(Network network) {
    return new DenseNetwork(
        network.layers().stream().map(DenseNetwork::byInput).toArray(float[][][]::new));
  }

  private static float[][] byInput(Convolution layer) {
    float[][] rows = Matrices.zeros(layer.inputs() + 1, layer.outputs());
    for (int output = 0; output < layer.outputs(); output++) {
      for (int input = 0; input < layer.inputs(); input++) {
        rows[input][output] = layer.weights()[output][input];
      }
      rows[layer.inputs()][output] = layer.biases()[output];
    }
    return rows;
  }

  public int inputs() {
    return weights[0].length - 1;
  }

  public int outputs() {
    return weights[weights.length - 1][0].length;
  }

  public float[] apply(float[] input) {
    float[] values = input;
    for (int layer = 0; layer < weights.length; layer++) {
      float[] sums = weights[layer][values.length].clone();
      Matrices.multiplyAdd(values, weights[layer], sums);
      if (layer < weights.length - 1) {
        Matrices.rectify(sums);
      }
      values = sums;
    }
    return values;
  }

  public static DenseNetwork read(StateReader in) {
    float[][][] weights = new float[in.readInt()][][];
    for (int layer = 0; layer < weights.length; layer++) {
      weights[layer] = new float[in.readInt()][];
      Arrays.setAll(weights[layer], row -> in.readFloats());
    }
    return new DenseNetwork(weights);
  }

  public void write(StateWriter out) {
    out.writeInt(weights.length);
    for (float[][] layer : weights) {
      out.writeInt(layer.length);
      Arrays.stream(layer).forEach(out::writeFloats);
    }
  }
}
