package dev.isoline.lab.internal.nn;

import dev.isoline.ecg.nn.Convolution;
import dev.isoline.ecg.nn.Matrices;
import dev.isoline.ecg.nn.Network;
import java.util.List;

/**
 * Trains a network in place: {@link #forward} and {@link #backward} for each example of a batch,
 * then {@link #step}. For one thread, so that a seeded run repeats exactly.
 */
public final class Learner {

  private static final double WARM_UP = 0.04;

  /** What one example's forward pass leaves for its backward pass. */
  public record Pass(float[][][] signals, float[][][] sums) {
    public float[][] output() {
      return signals[signals.length - 1];
    }
  }

  private final Network network;
  private final List<LayerLearner> learners;

  public Learner(Network network) {
    this.network = network;
    learners = network.layers().stream().map(LayerLearner::new).toList();
  }

  /** The share of the peak learning rate at a progress from 0 to 1: a short rise, a linear fall. */
  public static double schedule(double progress) {
    return Math.min(progress / WARM_UP, (1 - progress) / (1 - WARM_UP));
  }

  public Pass forward(float[][] input) {
    int depth = learners.size();
    Pass pass = new Pass(new float[depth + 1][][], new float[depth][][]);
    pass.signals()[0] = input;
    for (int i = 0; i < depth; i++) {
      Convolution layer = network.layers().get(i);
      pass.sums()[i] = layer.sums(pass.signals()[i]);
      pass.signals()[i + 1] = Matrices.zeros(layer.outputs(), input[0].length);
      layer.activate(pass.sums()[i], pass.signals()[i], pass.signals()[i + 1]);
    }
    return pass;
  }

  /**
   * Learns from the gradient of the loss by the output, and gives that by the input. Uses the pass
   * up.
   */
  public float[][] backward(Pass pass, float[][] outputGradient) {
    float[][] gradient = outputGradient;
    for (int i = learners.size() - 1; i >= 0; i--) {
      learners.get(i).learn(pass.signals()[i], pass.sums()[i], gradient);
      gradient = learners.get(i).inputGradient(pass.sums()[i], gradient);
    }
    return gradient;
  }

  /** Moves the weights by what was learned since the last step. */
  public void step(double rate, double weightDecay) {
    learners.forEach(learner -> learner.step(rate, weightDecay));
  }

  /** Thins the residual layers to a share of their weights; a zero costs nothing to apply. */
  public void prune(double keptShare) {
    learners.forEach(learner -> learner.prune(keptShare));
  }

  float[][] weightGradients(int layer) {
    return learners.get(layer).weightGradients();
  }
}
