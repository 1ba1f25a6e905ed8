package dev.isoline.lab.auto;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.isoline.ecg.Strip;
import dev.isoline.ecg.auto.AutoModel;
import dev.isoline.ecg.auto.AutoNetwork;
import dev.isoline.ecg.auto.MarkCurve;
import dev.isoline.lab.internal.nn.Learner;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class AutoLearnerTest {

  private final RandomDraws draws = new RandomDraws(new SplittableRandom(1));

  @Test
  void aSavedModelFindsTheMarksThatItWasTaught() {
    AutoModel model = AutoTrainer.untrained(new SplittableRandom(2));
    AutoLearner learner = new AutoLearner(model, Learner::withMuon);
    Example example = TimeWarp.of(draft(), false, draws);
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
  void rearrangedBeatsRepeatWithTheirMarksOnTheirWaves() {
    int withoutP = 0;
    for (int i = 0; i < 100; i++) {
      Draft draft = Cycles.rearrange(draft(), draws);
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
      Example example = TimeWarp.of(draft(), i % 2 == 0, draws);
      float[] lead = example.strip().microvolts()[0];

      assertThat(lead[(int) Math.round(Strip.indexAt(example.marks().tPeak()))]).isGreaterThan(295);
      assertThat(lead[(int) Math.round(Strip.indexAt(example.marks().tOff()))]).isLessThan(3);
      assertThat(lead[(int) Math.round(Strip.indexAt(example.marks().pPeak()))]).isGreaterThan(95);
    }
  }

  @Test
  void aBlockedTEndsLaterAtItsNewMarkAndOftenHasTwoHumps() {
    int twoHumps = 0;
    for (int i = 0; i < 200; i++) {
      Draft draft = BlockedT.reshape(draft(), draws);
      float[] lead = draft.leads()[0];
      double tOff = draft.marks().tOff();

      assertThat(tOff).isBetween(380.0, 580.0);
      assertThat(Draft.valueAt(lead, tOff - 40)).isGreaterThan(10);
      assertThat(Draft.valueAt(lead, tOff + 4)).isCloseTo(0, within(3f));
      long peaks =
          IntStream.range(Draft.index(60), Draft.index(tOff))
              .filter(k -> lead[k] > 30 && lead[k] > lead[k - 1] && lead[k] >= lead[k + 1])
              .count();
      twoHumps += peaks == 2 ? 1 : 0;
    }
    assertThat(twoHumps).isBetween(40, 140);
  }

  private static Draft draft() {
    return DrawnBeats.endingAt(350);
  }
}
