package dev.isoline.lab.internal.nn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.isoline.ecg.nn.DenseNetwork;
import dev.isoline.ecg.nn.Network;
import dev.isoline.ecg.nn.SparseNetwork;
import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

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
    Learner.Pass pass = learner.pass(input[0].length);
    pass.forward(Learner.flat(input));
    float[][] inputGradient = Learner.byChannel(pass.backward(Learner.flat(lossWeights)), 2);

    for (int t = 0; t < input[1].length; t++) {
      assertThat(inputGradient[1][t]).isCloseTo(slope(input[1], t), within(0.02f));
    }
    for (int layer = 0; layer < network.layers().size(); layer++) {
      float[] weights = network.layers().get(layer).weights()[1];
      int outputs = network.layers().get(layer).outputs();
      for (int i = 0; i < weights.length; i++) {
        assertThat(learner.weightGradient(layer)[i * outputs + 1])
            .isCloseTo(slope(weights, i), within(0.02f));
      }
    }
  }

  @Test
  void aSavedNetworkGivesTheTrainersOutput() {
    StateWriter out = new StateWriter();
    network.write(out);

    assertThat(Learner.flat(Network.read(new StateReader(out.toBytes())).apply(input)))
        .containsExactly(
            new Learner(network).pass(input[0].length).forward(Learner.flat(input)), within(1e-5f));
  }

  @Test
  void aDenseNetworkGivesWhatItsConvolutionsGive() {
    Network oneTap = new NetworkBuilder(2, random).relu(9, 1, 1).linear(3, 1, 1).build();
    oneTap.layers().get(0).biases()[4] = 0.5f;

    assertThat(DenseNetwork.of(oneTap).apply(new float[] {0.3f, -1}))
        .containsExactly(Learner.flat(oneTap.apply(new float[][] {{0.3f}, {-1}})), within(1e-6f));
  }

  @Test
  void prunedWeightsStayZeroWhenTrainingGoesOn() {
    Learner first = new Learner(network);
    first.prune(0.2);
    first.step(0, 0);
    Learner second = Learner.withMuon(network);
    second.learn(input, output -> lossWeights);
    second.step(0.01, 0);

    assertThat(Learner.flat(network.layers().get(1).weights()))
        .matches(all -> IntStream.range(0, all.length).filter(i -> all[i] != 0).count() == 15);
    float[][] sparse = new SparseNetwork(network, input[0].length).apply(input);
    assertThat(sparse).isDeepEqualTo(network.apply(input));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void stepsLowerTheLoss(boolean muon) {
    Learner learner = muon ? Learner.withMuon(network) : new Learner(network);
    double before = loss();
    for (int step = 0; step < 20; step++) {
      learner.learn(input, output -> lossWeights);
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
