package dev.isoline.lab.detector;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class HernandoScoreTest {

  @Test
  void countsHitsWithin25MillisAndTheirJitter() {
    var score =
        HernandoScore.of(
            new double[] {1000, 2000, 3000, 4000}, new double[] {996, 2012, 2500, 3100, 4008});

    assertThat(score.error()).isCloseTo(Math.hypot(1 / 4.0, 2 / 5.0), within(1e-9));
    assertThat(score.ec57Error()).isCloseTo(1 / 5.0, within(1e-9));
    assertThat(score.meanJitterMillis()).isEqualTo(8);
    assertThat(score.jitterSdMillis()).isCloseTo(Math.sqrt(32 / 3.0), within(1e-9));
  }
}
