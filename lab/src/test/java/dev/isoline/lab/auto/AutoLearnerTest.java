package dev.isoline.lab.auto;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.isoline.ecg.Marks;
import dev.isoline.ecg.Strip;
import dev.isoline.ecg.auto.AutoModel;
import dev.isoline.ecg.auto.AutoNetwork;
import dev.isoline.ecg.auto.Features;
import dev.isoline.ecg.auto.MarkCurve;
import dev.isoline.ecg.nn.Network;
import dev.isoline.ecg.nn.SparseNetwork;
import dev.isoline.lab.internal.nn.Learner;
import dev.isoline.lab.internal.nn.NetworkBuilder;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class AutoLearnerTest {

  private static final Marks MARKS = new Marks(-200, -150, -100, -40, 40, 250, 350);

  private final RandomDraws dice = new RandomDraws(new SplittableRandom(1));

  @Test
  void aSavedModelFindsTheMarksThatItWasTaught() {
    AutoModel model = AutoTrainer.untrained(new SplittableRandom(2));
    AutoLearner learner = new AutoLearner(model);
    Example example = TimeWarp.of(draft(), dice);
    for (int step = 0; step < 150; step++) {
      learner.learn(example);
      learner.step(0.002, 0);
    }

    List<MarkCurve> curves =
        new AutoNetwork(AutoModel.read(model.toBytes())).curves(example.strip());

    assertThat(curves.stream().mapToDouble(MarkCurve::millis).toArray())
        .containsExactly(example.marks().toArray(), within(4.0));
    assertThat(curves).allMatch(curve -> curve.presence() > 0.9);
  }

  @Test
  void aPrunedNetworkKeepsAThirdAndGivesTheTrainersOutputs() {
    Network network =
        new NetworkBuilder(Features.LEAD_CHANNELS, new SplittableRandom(2))
            .relu(12, 3, 1)
            .residual(3, 4)
            .build();
    Learner learner = new Learner(network);
    float[][] input = Features.ofLeads(TimeWarp.of(draft(), dice).strip()).get(0);
    learner.prune(1 / 3.0);
    for (int step = 0; step < 5; step++) {
      Learner.Pass pass = learner.forward(input);
      learner.backward(pass, pass.output());
      learner.step(0.01, 0);
    }
    var sparse = new SparseNetwork(network, Features.STEPS);
    sparse.apply(Features.ofLeads(TimeWarp.of(draft(), dice).strip()).get(0));

    assertThat(sparse.apply(input)).isDeepEqualTo(learner.forward(input).output());
    for (float[] row : network.layers().get(1).weights()) {
      assertThat(IntStream.range(0, row.length).filter(k -> row[k] != 0)).hasSize(12);
    }
  }

  @Test
  void rearrangedBeatsRepeatWithTheirMarksOnTheirWaves() {
    int withoutP = 0;
    for (int i = 0; i < 100; i++) {
      Draft draft = Cycles.rearrange(draft(), dice);
      float[] lead = draft.leads()[0];
      assertThat(Draft.valueAt(lead, draft.marks().tPeak())).isGreaterThan(295);
      assertThat(Draft.valueAt(lead, -draft.rrBeforeMillis()))
          .matches(r -> r > 950 || draft.rrBeforeMillis() > 780, "the R wave before");
      if (draft.withoutP()) {
        withoutP++;
        assertThat(draft.marks().pOn()).isNaN();
      } else {
        assertThat(Draft.valueAt(lead, draft.marks().pPeak())).isGreaterThan(50);
      }
    }
    assertThat(withoutP).isBetween(5, 40);
  }

  @Test
  void warpedMarksStayOnTheirWaves() {
    for (int i = 0; i < 200; i++) {
      Example example = TimeWarp.of(draft(), dice);
      float[] lead = example.strip().microvolts()[0];

      assertThat(lead[(int) Math.round(Strip.indexAt(example.marks().tPeak()))]).isGreaterThan(295);
      assertThat(lead[(int) Math.round(Strip.indexAt(example.marks().tOff()))]).isLessThan(3);
      assertThat(lead[(int) Math.round(Strip.indexAt(example.marks().pPeak()))]).isGreaterThan(95);
    }
  }

  private static Draft draft() {
    float[] lead = new float[MarkedShape.LENGTH];
    for (int i = 0; i < lead.length; i++) {
      double millis = Draft.millisAt(i);
      lead[i] =
          (float)
              (100 * bump(millis + 150, 50)
                  + 1000 * bump(millis, 40)
                  + 300 * bump(millis - 250, 100));
    }
    return new Draft(new float[][] {lead}, MARKS, false, 1000, 1000);
  }

  private static double bump(double millis, double halfWidth) {
    double x = Math.min(1, Math.abs(millis) / halfWidth);
    return (1 - x * x) * (1 - x * x);
  }
}
