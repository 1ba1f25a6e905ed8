package dev.isoline.ecg.auto;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.Strip;
import dev.isoline.ecg.engine.Estimate;
import dev.isoline.ecg.engine.Models;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AutoDelineatorTest {

  @ParameterizedTest(name = "humps of {0} and {1} µV")
  @CsvSource({"200, 200", "220, 150", "120, 200"})
  void aNotchedTIsReadToTheEndOfItsSecondHump(double first, double second) {
    Estimate estimate =
        read(Models.SHIPPED, t -> first * bump(t - 280, 100) + second * bump(t - 410, 90));

    assertThat(estimate.marks().tOff()).isCloseTo(500, within(20.0));
    assertThat(estimate.qtSpreadMillis()).isLessThan(40);
  }

  @Test
  void aLateLowTIsReadToItsEndAndWithASmallSpread() {
    Estimate estimate = read(Models.SHIPPED, t -> 110 * bump(t - 430, 150));

    assertThat(estimate.marks().tOff()).isCloseTo(580, within(25.0));
    assertThat(estimate.qtSpreadMillis()).isLessThan(40);
  }

  @Test
  void aUWaveIsNotPartOfT() {
    Estimate estimate =
        read(Models.SHIPPED, t -> 300 * bump(t - 260, 100) + 70 * bump(t - 460, 100));

    assertThat(estimate.marks().tOff()).isCloseTo(360, within(20.0));
  }

  @Test
  void theModelFileOfTheFirstReleaseStillMeasures() throws IOException {
    try (InputStream in = getClass().getResourceAsStream("/released/0.1.0/auto.model")) {
      Models released = new Models(Map.of(AutoModel.FILE, in.readAllBytes()));

      assertThat(read(released, t -> 300 * bump(t - 260, 100)).marks().tOff())
          .isCloseTo(360, within(20.0));
    }
  }

  @ParameterizedTest(name = "{0} of the belief lies 160 ms earlier")
  @CsvSource({"0, 12, 15", "0.1, 12, 25", "0.4, 150, 280"})
  void onlyASeriousSecondGuessWidensTheSpread(double share, double least, double most) {
    float[][] logOdds = new float[Features.FOLD][Features.STEPS];
    for (int i = 0; i < Strip.LENGTH; i++) {
      double t = Strip.millisAt(i);
      double belief = (1 - share) * bell(t - 500) + share * bell(t - 340);
      logOdds[i % Features.FOLD][i / Features.FOLD] = (float) Math.log(belief + 1e-12);
    }

    assertThat(new MarkCurve(logOdds, 0).spreadMillis()).isBetween(least, most);
  }

  private static Estimate read(Models models, DoubleUnaryOperator tWave) {
    float[] lead = new float[Strip.LENGTH];
    for (int i = 0; i < lead.length; i++) {
      double t = Strip.millisAt(i);
      lead[i] =
          (float)
              (100 * bump(t + 150, 50)
                  + 1100 * bump(t, 32)
                  - 200 * bump(t - 34, 18)
                  + tWave.applyAsDouble(t)
                  + tWave.applyAsDouble(t + 1000)
                  + 100 * bump(t - 850, 50));
    }
    return new AutoDelineator(models, ParameterSet.defaults())
        .estimate(new Strip(new float[][] {lead}, 1000, 1000, 15), ParameterSet.defaults());
  }

  private static double bell(double millis) {
    return Math.exp(-millis * millis / (2 * 8 * 8));
  }

  private static double bump(double millis, double halfWidth) {
    double x = Math.min(1, Math.abs(millis) / halfWidth);
    return (1 - x * x) * (1 - x * x);
  }
}
