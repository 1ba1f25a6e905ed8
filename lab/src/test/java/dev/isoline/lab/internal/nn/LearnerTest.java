package dev.isoline.lab.internal.nn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.isoline.ecg.nn.Network;
import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import java.util.Random;
import org.junit.jupiter.api.Test;

class LearnerTest {

  private static final float NUDGE = 0.002f;

  private final Random random = new Random(1);
  private final Network network =
      new NetworkBuilder(2, random).relu(5, 5, 1).residual(3, 2, 16).linear(3, 3, 1).build();
  private final float[][] input = noise(2);
  private final float[][] lossWeights = noise(3);

  @Test
  void gradientsAgreeWithFiniteDifferences() {
    Learner learner = new Learner(network);
    float[][] inputGradient = learner.backward(learner.forward(input), lossWeights);

    for (int t = 0; t < input[1].length; t++) {
      assertThat(inputGradient[1][t]).isCloseTo(slope(input[1], t), within(0.02f));
    }
    for (int layer = 0; layer < network.layers().size(); layer++) {
      float[] weights = network.layers().get(layer).weights()[1];
      for (int i = 0; i < weights.length; i++) {
        assertThat(learner.weightGradients(layer)[1][i])
            .isCloseTo(slope(weights, i), within(0.02f));
      }
    }
  }

  @Test
  void aSavedNetworkGivesTheTrainersOutput() {
    StateWriter out = new StateWriter();
    network.write(out);

    assertThat(Network.read(new StateReader(out.toBytes())).apply(input))
        .isDeepEqualTo(new Learner(network).forward(input).output());
  }

  @Test
  void stepsLowerTheLoss() {
    Learner learner = new Learner(network);
    double before = loss();
    for (int step = 0; step < 20; step++) {
      learner.backward(learner.forward(input), lossWeights);
      learner.step(0.01, 0);
    }
    assertThat(loss()).isLessThan(before - 10);
  }

  private float slope(float[] values, int index) {
    float value = values[index];
    values[index] = value + NUDGE;
    double above = loss();
    values[index] = value - NUDGE;
    double below = loss();
    values[index] = value;
    return (float) ((above - below) / (2 * NUDGE));
  }

  private double loss() {
    float[][] output = network.apply(input);
    double loss = 0;
    for (int channel = 0; channel < output.length; channel++) {
      for (int t = 0; t < output[channel].length; t++) {
        loss += output[channel][t] * lossWeights[channel][t];
      }
    }
    return loss;
  }

  private float[][] noise(int channels) {
    float[][] signal = new float[channels][13];
    for (float[] channel : signal) {
      for (int t = 0; t < channel.length; t++) {
        channel[t] = (float) random.nextGaussian();
      }
    }
    return signal;
  }
}
