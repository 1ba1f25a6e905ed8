package dev.isoline.lab.hmm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.isoline.ecg.hmm.Emission;
import dev.isoline.ecg.hmm.Viterbi.Segment;
import dev.isoline.ecg.hmm.WaveState;
import dev.isoline.lab.training.MarkedLead;
import dev.isoline.lab.training.SimulatedLeads;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class HmmTrainingTest {

  @Test
  void selectionDropsAnEarlyChoiceThatLaterOnesMakeUseless() {
    Map<Set<Integer>, Double> values =
        Map.of(Set.of(0), 5.0, Set.of(0, 1), 6.0, Set.of(0, 1, 2), 9.0, Set.of(1, 2), 9.0);

    assertThat(StepwiseSelection.select(4, 4, trial -> values.getOrDefault(Set.copyOf(trial), 1.0)))
        .containsExactly(1, 2);
  }

  @Test
  void aMixtureFindsBothPolarities() {
    var random = new SplittableRandom(1);
    float[][] observations = new float[1][2000];
    for (int i = 0; i < 2000; i++) {
      observations[0][i] = (float) (random.nextGaussian() + (i % 2 == 0 ? 10 : -10));
    }

    Emission mixture = MixtureFit.of(observations, 4, random);
    float[] likelihood = mixture.logLikelihood(new float[][] {{-10, 0, 10}});

    assertThat(likelihood[0]).isCloseTo(likelihood[2], within(2f));
    assertThat(likelihood[1]).isLessThan(likelihood[0] - 20);
  }

  @Test
  void theStretchUpToAnUnmarkedBeatIsNotCalledBaseline() {
    MarkedLead all = SimulatedLeads.of(1).get(0);
    var beats = all.beats();
    var withHole =
        new MarkedLead(all.microvolts(), List.of(beats.get(2), beats.get(3), beats.get(5)));

    assertThat(StateLabels.of(withHole, 0).segments())
        .extracting(Segment::state)
        .isEqualTo(WaveState.ALL);
    assertThat(StateLabels.of(withHole, 1).segments())
        .extracting(Segment::state)
        .endsWith(WaveState.T);
  }

  @Test
  void agreementCountsTheSamplesInTheRightState() {
    var labels =
        new StateLabels(
            List.of(new Segment(WaveState.P, 2, 10), new Segment(WaveState.QRS, 20, 30)));
    var path =
        List.of(
            new Segment(WaveState.P, 0, 7),
            new Segment(WaveState.BASELINE_1, 7, 24),
            new Segment(WaveState.QRS, 24, 40));

    assertThat(labels.agreement(path)).isEqualTo(5 + 6);
  }
}
