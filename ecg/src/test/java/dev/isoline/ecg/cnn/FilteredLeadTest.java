package dev.isoline.ecg.cnn;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class FilteredLeadTest {

  @Test
  void passesTheQrsBandWithNoDelayAndDampsWanderAndHum() {
    assertThat(filteredCrest(20)).isBetween(0.98f, 1.02f);
    assertThat(Math.abs(filteredCrest(0.3))).isLessThan(0.3f);
    assertThat(Math.abs(filteredCrest(60))).isLessThan(0.01f);
  }

  @Test
  void ranksACleanLeadOverANoisyOneAndThatOverAFlatOne() {
    assertThat(ratio(1000, 5)).isGreaterThan(ratio(1000, 80));
    assertThat(ratio(1000, 80)).isGreaterThan(ratio(0, 0));
  }

  private static float filteredCrest(double hertz) {
    float[] wave = new float[500];
    for (int i = 0; i < wave.length; i++) {
      wave[i] = (float) Math.cos(2 * Math.PI * hertz * (i - 250) / 250);
    }
    return FilteredLead.of(wave).at(250);
  }

  private static double ratio(double qrsMicrovolts, double noiseMicrovolts) {
    var random = new SplittableRandom(1);
    float[] lead = new float[300];
    for (int i = 0; i < lead.length; i++) {
      double qrs = qrsMicrovolts * Math.exp(-Math.pow((i - 150) / 3.0, 2));
      lead[i] = (float) (qrs + noiseMicrovolts * random.nextGaussian());
    }
    return FilteredLead.of(lead).signalToNoise(150);
  }
}
