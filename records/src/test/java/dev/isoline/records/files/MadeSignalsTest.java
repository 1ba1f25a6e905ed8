package dev.isoline.records.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.isoline.ecg.Beat;
import dev.isoline.ecg.Marks;
import dev.isoline.records.Fixtures;
import dev.isoline.records.Simulator;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MadeSignalsTest {

  @ParameterizedTest
  @CsvSource({"60, 40", "60, 200", "85, 130"})
  void stretchingMovesTheTEndAndNothingBeforeTheSt(int bpm, int byMillis) {
    Simulator simulator =
        new Simulator(1, 1000, List.of("II")).heartRateBpm(bpm).noiseMicrovolts(0, 0);
    Signal signal = Signal.of(simulator.nextSeconds(10));
    long[] rSamples = simulator.beats().stream().mapToLong(beat -> beat.rMicros() / 1000).toArray();
    Beat beat = simulator.beats().get(7);
    Marks marks = beat.marks();

    double[] before = signal.microvolts()[0];
    double[] after =
        new StStretch(marks.qrsOff(), marks.tOff(), byMillis)
            .apply(signal, rSamples, 5)
            .microvolts()[0];

    int r = (int) rSamples[7];
    int lastChanged = r + 50;
    for (int i = lastChanged; i < rSamples[8] - 50; i++) {
      lastChanged = Math.abs(after[i] - before[i]) > 0.5 ? i : lastChanged;
    }
    assertThat((double) (lastChanged - r)).isCloseTo(marks.tOff() + byMillis, within(4.0));
    assertThat(Arrays.copyOf(after, 5000)).isEqualTo(Arrays.copyOf(before, 5000));
    assertThat(Arrays.copyOfRange(after, r - 45, r + 45))
        .isEqualTo(Arrays.copyOfRange(before, r - 45, r + 45));
  }

  @Test
  void noiseIsMixedAtTheRatioAskedFor() {
    Signal clean = Fixtures.simulated(250, 30);
    double[] hiss = new SplittableRandom(1).doubles(3600, -9, 9).toArray();
    NoiseMix mix = new NoiseMix(new Signal(360, List.of("noise"), new double[][] {hiss}));

    double[][] added = mix.addTo(clean, new double[] {1000, 2000}, 10, 2).microvolts();

    for (int lead = 0; lead < 2; lead++) {
      double[] noise = added[lead];
      double[] samples = clean.microvolts()[lead];
      Arrays.setAll(noise, i -> noise[i] - samples[i]);
      assertThat(NoiseMix.power(noise, 250))
          .isCloseTo(12_500.0 * (lead + 1) * (lead + 1), withinPercentage(0.1));
    }
    assertThat(added[1][100]).isNotCloseTo(2 * added[0][100], within(1.0));
  }

  @Test
  void noisePowerLeavesOutWhatIsSlowerThanASecond() {
    assertThat(NoiseMix.power(new double[] {1, -1, 101, 99}, 2)).isEqualTo(1);
  }

  @Test
  void theSizeOfTheQrsIsFoundWithoutMarks() {
    Simulator simulator = new Simulator(3).tWaveScale(5);
    double[] lead = Signal.of(simulator.nextSeconds(60)).microvolts()[0];
    long[] rSamples = simulator.beats().stream().mapToLong(beat -> beat.rMicros() / 4000).toArray();

    assertThat(NoiseMix.qrsMicrovolts(lead, 250))
        .isGreaterThan(900)
        .isCloseTo(NoiseMix.qrsMicrovolts(lead, 250, rSamples), withinPercentage(5));
  }
}
