package dev.isoline.optimizer.internal.auto;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.isoline.ecg.Marks;
import dev.isoline.ecg.Strip;
import dev.isoline.ecg.internal.auto.AutoModel;
import dev.isoline.ecg.internal.auto.MarkCurve;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class AutoLearnerTest {

  private static final Marks MARKS = new Marks(-200, -150, -100, -40, 40, 250, 350);

  private final Dice dice = new Dice(new SplittableRandom(1));

  @Test
  void aSavedModelFindsTheMarksThatItWasTaught() {
    AutoModel model = AutoTrainer.untrained(new SplittableRandom(2));
    AutoLearner learner = new AutoLearner(model);
    Example example = TimeWarp.of(draft(), dice);
    for (int step = 0; step < 150; step++) {
      learner.learn(example);
      learner.step(0.002, 0);
    }

    List<MarkCurve> curves = AutoModel.read(model.toBytes()).curves(example.strip());

    assertThat(curves.stream().mapToDouble(MarkCurve::millis).toArray())
        .containsExactly(example.marks().toArray(), within(4.0));
    assertThat(curves).allMatch(curve -> curve.presence() > 0.9);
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
