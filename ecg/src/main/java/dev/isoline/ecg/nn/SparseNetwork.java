package dev.isoline.ecg.nn;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Gives what a {@link Network} gives, for signals of one length, in a time that goes by the weights
 * that are not zero. Any thread may apply it.
 */
public final class SparseNetwork {

  private final List<Layer> layers;
  private final int length;
  private final ThreadLocal<List<Rows>> workspaces;

  /** With the places of each output's weights that are not zero. */
  private record Layer(Convolution convolution, int[][] used) {

    static Layer of(Convolution convolution) {
      return new Layer(
          convolution,
          Arrays.stream(convolution.weights())
              .map(row -> IntStream.range(0, row.length).filter(k -> row[k] != 0).toArray())
              .toArray(int[][]::new));
    }
  }

  /** One thread's arrays for one layer. The ends of a shifted row stay zero. */
  private record Rows(float[][] shifted, float[][] output) {}

  public SparseNetwork(Network network, int length) {
    this.length = length;
    layers = network.layers().stream().map(Layer::of).toList();
    workspaces = ThreadLocal.withInitial(() -> network.layers().stream().map(this::rows).toList());
  }

  /** The result is good until this thread calls again. */
  public float[][] apply(float[][] input) {
    List<Rows> workspace = workspaces.get();
    float[][] signal = input;
    for (int i = 0; i < layers.size(); i++) {
      Layer layer = layers.get(i);
      Convolution convolution = layer.convolution();
      Rows rows = workspace.get(i);
      convolution.shiftByTap(signal, rows.shifted());
      for (int output = 0; output < rows.output().length; output++) {
        float[] sum = rows.output()[output];
        int[] used = layer.used()[output];
        Arrays.fill(sum, convolution.biases()[output]);
        Matrices.addRows(sum, convolution.weights()[output], rows.shifted(), used, used.length);
      }
      convolution.activate(rows.output(), signal);
      signal = rows.output();
    }
    return signal;
  }

  private Rows rows(Convolution layer) {
    return new Rows(
        Matrices.zeros(layer.taps() * layer.inputs(), length),
        Matrices.zeros(layer.outputs(), length));
  }
}
