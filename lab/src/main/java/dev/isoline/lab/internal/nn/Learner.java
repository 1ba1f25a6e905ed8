package dev.isoline.lab.internal.nn;

import dev.isoline.ecg.nn.Network;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * Trains a network in place: a {@link Pass} forward and backward for each example of a batch, then
 * {@link #step}. A weight of zero has been pruned, and stays zero. For one thread, so that a seeded
 * run repeats exactly.
 */
public final class Learner {

  private static final double WARM_UP = 0.04;

  private final Network network;
  private final List<LayerLearner> layers;

  /** Learns with Adam. */
  public Learner(Network network) {
    this(network, false);
  }

  private Learner(Network network, boolean muon) {
    this.network = network;
    layers = network.layers().stream().map(layer -> new LayerLearner(layer, muon)).toList();
  }

  /** Learns the hidden layers with Muon, which needs fewer examples than Adam. */
  public static Learner withMuon(Network network) {
    return new Learner(network, true);
  }

  /** The share of the peak learning rate at a progress from 0 to 1: a short rise, a linear fall. */
  public static double schedule(double progress) {
    return Math.min(progress / WARM_UP, (1 - progress) / (1 - WARM_UP));
  }

  /**
   * Room for one example's way through the network and back, which can be used again. Its signals
   * are flat: all channels of the first time, then all of the next.
   */
  public final class Pass {

    private final float[][] signals = new float[layers.size() + 1][];
    private final float[][] gradients = new float[layers.size() + 1][];
    private final float[][] sums = new float[layers.size()][];

    private Pass(int length) {
      gradients[0] = new float[length * network.layers().get(0).inputs()];
      for (int i = 0; i < layers.size(); i++) {
        sums[i] = new float[length * network.layers().get(i).outputs()];
        signals[i + 1] = sums[i].clone();
        gradients[i + 1] = sums[i].clone();
      }
    }

    public float[] forward(float[] input) {
      signals[0] = input;
      for (int i = 0; i < layers.size(); i++) {
        layers.get(i).forward(signals[i], sums[i], signals[i + 1]);
      }
      return output();
    }

    public float[] output() {
      return signals[layers.size()];
    }

    /** Learns from the gradient of the loss by the output, and gives that by the input. */
    public float[] backward(float[] outputGradient) {
      gradients[layers.size()] = outputGradient;
      for (int i = layers.size() - 1; i >= 0; i--) {
        layers.get(i).backward(signals[i], sums[i], gradients[i + 1], gradients[i]);
      }
      return gradients[0];
    }
  }

  /** The network, whose weights change with each step. */
  public Network network() {
    return network;
  }

  /** For signals of this many times. */
  public Pass pass(int length) {
    return new Pass(length);
  }

  /** Adds one example to the batch. Its signals are by channel, then time. */
  public void learn(float[][] input, UnaryOperator<float[][]> gradientOfOutput) {
    Pass pass = pass(input[0].length);
    float[][] output = byChannel(pass.forward(flat(input)), network.outputs());
    pass.backward(flat(gradientOfOutput.apply(output)));
  }

  /** Moves the weights by what was learned since the last step. */
  public void step(double rate, double weightDecay) {
    layers.forEach(layer -> layer.step(rate, weightDecay));
  }

  /** Thins the residual layers to a share of their weights; a zero costs nothing to apply. */
  public void prune(double keptShare) {
    layers.forEach(layer -> layer.prune(keptShare));
  }

  public static float[] flat(float[][] byChannel) {
    float[] flat = new float[byChannel.length * byChannel[0].length];
    for (int channel = 0; channel < byChannel.length; channel++) {
      for (int t = 0; t < byChannel[channel].length; t++) {
        flat[t * byChannel.length + channel] = byChannel[channel][t];
      }
    }
    return flat;
  }

  public static float[][] byChannel(float[] flat, int channels) {
    float[][] byChannel = new float[channels][];
    for (int channel = 0; channel < channels; channel++) {
      byChannel[channel] = new float[flat.length / channels];
      for (int t = 0; t < byChannel[channel].length; t++) {
        byChannel[channel][t] = flat[t * channels + channel];
      }
    }
    return byChannel;
  }

  float[] weightGradient(int layer) {
    return layers.get(layer).weightGradient();
  }
}
