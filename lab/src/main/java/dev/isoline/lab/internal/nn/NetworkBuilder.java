package dev.isoline.lab.internal.nn;

import dev.isoline.ecg.nn.Convolution;
import dev.isoline.ecg.nn.Convolution.Activation;
import dev.isoline.ecg.nn.Network;
import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;

/** Lays out an untrained network with He's random weights. */
public final class NetworkBuilder {

  /** Residual and output layers start small, so that depth does not blow the signal up. */
  private static final double QUIET_GAIN = 0.3;

  private final List<Convolution> layers = new ArrayList<>();
  private final RandomGenerator random;
  private int channels;

  public NetworkBuilder(int inputChannels, RandomGenerator random) {
    this.channels = inputChannels;
    this.random = random;
  }

  public NetworkBuilder relu(int outputs, int taps, int dilation) {
    return add(outputs, taps, dilation, Activation.RELU, 1);
  }

  /** One residual layer for each dilation. */
  public NetworkBuilder residual(int taps, int... dilations) {
    for (int dilation : dilations) {
      add(channels, taps, dilation, Activation.RESIDUAL_RELU, QUIET_GAIN);
    }
    return this;
  }

  public NetworkBuilder linear(int outputs, int taps, int dilation) {
    return add(outputs, taps, dilation, Activation.LINEAR, QUIET_GAIN);
  }

  public Network build() {
    return new Network(List.copyOf(layers));
  }

  private NetworkBuilder add(
      int outputs, int taps, int dilation, Activation activation, double gain) {
    float[][] weights = new float[outputs][taps * channels];
    for (float[] row : weights) {
      for (int i = 0; i < row.length; i++) {
        row[i] = (float) (random.nextGaussian() * gain * Math.sqrt(2.0 / row.length));
      }
    }
    layers.add(new Convolution(taps, dilation, activation, weights, new float[outputs]));
    channels = outputs;
    return this;
  }
}
