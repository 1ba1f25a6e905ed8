package dev.isoline.ecg.hmm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ObservationsTest {

  @Test
  void theCoifletIsBlindToACubic() {
    float[] cubic = new float[64];
    for (int i = 0; i < cubic.length; i++) {
      cubic[i] = (float) (Math.pow(i - 30, 3) / 100 + i * i / 10.0);
    }

    assertThat(Wavelet.COIFLET_2.transform(cubic, 1)[0][32]).isCloseTo(0f, within(1e-4f));
    assertThat(Math.abs(Wavelet.DAUBECHIES_2.transform(cubic, 1)[0][32])).isGreaterThan(0.01f);
  }

  @ParameterizedTest
  @EnumSource
  void coefficientsStayAlignedWithTheSignal(Wavelet wavelet) {
    float[] spike = new float[2001];
    spike[1000] = 1;
    float[][] scales = wavelet.transform(spike, Wavelet.LEVELS);

    for (int level = 0; level < scales.length; level++) {
      double energy = 0;
      double moment = 0;
      for (int i = 0; i < spike.length; i++) {
        energy += scales[level][i] * scales[level][i];
        moment += (double) i * scales[level][i] * scales[level][i];
      }
      assertThat(moment / energy).isCloseTo(1000, within(1 + (2 << level) / 8.0));
    }
  }

  @Test
  void aGaussianGivesTheTextbookDensity() {
    var gaussian = Gaussian.of(0.5, new double[] {1, 2}, new double[][] {{4, 1}, {1, 2}});

    float[] density = gaussian.logDensity(new float[][] {{3}, {1}}, new float[2][1]);

    // The determinant is 7, and the offset (2, -1) has a squared distance of 16 / 7.
    double expected = Math.log(0.5 / (2 * Math.PI * Math.sqrt(7))) - 8.0 / 7;
    assertThat((double) density[0]).isCloseTo(expected, within(1e-5));
  }
}
