package dev.isoline.records;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.isoline.ecg.Beat;
import dev.isoline.ecg.Chunk;
import dev.isoline.ecg.Marks;
import dev.isoline.records.files.NoiseMix;
import dev.isoline.records.files.Signal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class SimulatorTest {

  @Test
  void givesTheSameSamplesAndBeatsHoweverTheyAreCut() {
    Simulator whole = troubled(3);
    Chunk once = whole.next(5000);
    Simulator cut = troubled(3);
    List<Chunk> chunks = new ArrayList<>();
    List<Beat> beats = new ArrayList<>();
    SplittableRandom random = new SplittableRandom(1);
    for (int left = 5000; left > 0; left -= chunks.get(chunks.size() - 1).length()) {
      chunks.add(cut.next(Math.min(left, random.nextInt(1, 300))));
      beats.addAll(cut.beats());
    }

    assertThat(Signal.of(chunks).microvolts()).isDeepEqualTo(Signal.of(List.of(once)).microvolts());
    assertThat(beats).isEqualTo(whole.beats()).hasSizeGreaterThan(15);
    assertThat(troubled(4).next(5000).counts()[0]).isNotEqualTo(once.counts()[0]);
  }

  @Test
  void drawsWavesRightUpToTheirMarksAndNothingOutside() {
    Simulator simulator = new Simulator(5, 1000, List.of("II")).noiseMicrovolts(0, 0);
    double[] lead = Signal.of(simulator.nextSeconds(10)).microvolts()[0];

    for (Beat beat : simulator.beats().subList(0, 9)) {
      Marks at = beat.marks();
      double r = (double) beat.rMicros() / 1000;
      assertThat(between(lead, r + at.pOn() - 80, r + at.pOn())).containsOnly(0);
      assertThat(between(lead, r + at.pOff(), r + at.qrsOn())).containsOnly(0);
      assertThat(between(lead, r + at.tOff(), r + at.tOff() + 80)).containsOnly(0);
      for (double inside :
          new double[] {at.pOn() + 4, at.pOff() - 4, at.qrsOn() + 3, at.tOff() - 4}) {
        assertThat(lead[(int) Math.round(r + inside)]).isNotZero();
      }
    }
  }

  @Test
  void letsQtFollowAChangeOfRateWithALag() {
    Simulator simulator = new Simulator(1).heartRateBpm(60).qtcMillis(420);
    assertThat(lastQtMillis(simulator, 60)).isCloseTo(420, within(6.0));

    simulator.heartRateBpm(120);

    assertThat(lastQtMillis(simulator, 5)).isGreaterThan(400);
    assertThat(lastQtMillis(simulator, 180)).isCloseTo(420 * Math.cbrt(0.5), within(6.0));
    assertThat(lastQtMillis(simulator.qtcMillis(550), 3))
        .isCloseTo(550 * Math.cbrt(0.5), within(8.0));
  }

  @Test
  void makesFibrillationIrregularAndWithoutP() {
    Simulator simulator = new Simulator(2).atrialFibrillation(true);
    simulator.nextSeconds(60);

    var rr = simulator.beats().stream().skip(1).mapToDouble(Beat::rrMillis).summaryStatistics();
    assertThat(rr.getMax() / rr.getMin()).isGreaterThan(1.8);
    assertThat(simulator.beats()).allMatch(beat -> Double.isNaN(beat.marks().prMillis()));
  }

  @Test
  void makesBigeminyWithEarlyWideBeats() {
    Simulator simulator = new Simulator(2).heartRateBpm(60).ectopicChance(1);
    simulator.nextSeconds(20);

    List<Beat> ectopic =
        simulator.beats().stream().filter(b -> b.kind() == Beat.Kind.ECTOPIC).toList();
    assertThat(ectopic)
        .hasSize(10)
        .allMatch(b -> b.rrMillis() < 750 && b.marks().qrsMillis() > 140);
  }

  @Test
  void addsNoiseOfTheSizeAskedFor() {
    double[] clean =
        Signal.of(new Simulator(9).noiseMicrovolts(0, 0).nextSeconds(120)).microvolts()[0];
    double[] noise =
        Signal.of(new Simulator(9).noiseMicrovolts(0, 30).humMicrovolts(40, 60).nextSeconds(120))
            .microvolts()[0];
    Arrays.setAll(noise, i -> noise[i] - clean[i]);

    assertThat(Math.sqrt(NoiseMix.power(noise, 250))).isCloseTo(50, within(2.0));
  }

  private static Simulator troubled(long seed) {
    return new Simulator(seed)
        .startingAt(1L << 50)
        .ectopicChance(0.2)
        .uWaveShare(0.2)
        .humMicrovolts(20, 50);
  }

  private static double lastQtMillis(Simulator simulator, int seconds) {
    simulator.nextSeconds(seconds);
    return simulator.beats().get(simulator.beats().size() - 1).marks().qtMillis();
  }

  private static double[] between(double[] lead, double fromMillis, double toMillis) {
    return Arrays.copyOfRange(lead, (int) Math.ceil(fromMillis), (int) Math.ceil(toMillis));
  }
}
