package dev.isoline.lab.training;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.isoline.ecg.Chunk;
import dev.isoline.ecg.Event;
import dev.isoline.ecg.Marks;
import dev.isoline.ecg.Monitor;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.Strip;
import dev.isoline.ecg.beat.Engines;
import dev.isoline.ecg.chain.Chain;
import dev.isoline.ecg.engine.Models;
import dev.isoline.ecg.stage.Message;
import dev.isoline.ecg.stage.Statistics;
import dev.isoline.lab.scoring.DetectionScore;
import dev.isoline.lab.scoring.Interval;
import dev.isoline.lab.scoring.MarkedBeat;
import dev.isoline.lab.scoring.RecordErrors;
import dev.isoline.records.Simulator;
import dev.isoline.records.files.Signal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The shipped {@code hmm} and {@code cnn} models, on simulated patients that they never saw. */
class TrainedEnginesTest {

  @ParameterizedTest
  @CsvSource({
    "hmm, 70, 400",
    "hmm, 60, 540",
    "hmm, 110, 420",
    "cnn, 70, 400",
    "cnn, 60, 540",
    "cnn, 110, 420"
  })
  void measuresIntervalsNearTheTruth(String engine, double bpm, double qtcMillis) {
    var simulator = new Simulator(1).heartRateBpm(bpm).qtcMillis(qtcMillis);
    var found = MarkedBeat.among(Monitor.measure(using(engine), simulator.nextSeconds(15)));
    var errors = RecordErrors.of(MarkedBeat.among(List.copyOf(simulator.beats())), found);

    for (Interval interval : Interval.ALL) {
      assertThat(errors.medianError(interval)).as(interval.key()).isCloseTo(0, within(25.0));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"hmm", "cnn"})
  void marksDependNeitherOnGainNorOnAFlatLead(String engine) {
    List<MarkedLead> leads = SimulatedLeads.of(1);
    Strip strip = SimulatedLeads.strip(leads.subList(0, 1), leads.get(0).beats().get(5));
    float[] louder = strip.microvolts()[0].clone();
    for (int i = 0; i < louder.length; i++) {
      louder[i] *= 4;
    }
    var changed =
        new Strip(
            new float[][] {new float[Strip.LENGTH], louder},
            strip.rrBeforeMillis(),
            strip.rrAfterMillis(),
            1);

    assertThat(delineate(engine, strip).qtMillis()).isFinite();
    assertThat(delineate(engine, changed)).isEqualTo(delineate(engine, strip));
    assertThat(delineate(engine, new Strip(new float[2][Strip.LENGTH], 800, 800, 1)))
        .isEqualTo(Marks.NONE);
  }

  @ParameterizedTest
  @ValueSource(strings = {"hmm", "cnn"})
  void marksAreInOrderWhateverTheSignal(String engine) {
    for (Strip strip : randomStrips()) {
      assertThat(Statistics.present(delineate(engine, strip).toArray())).isSorted();
    }
  }

  @Test
  void theCnnDoesNotPairATPeakWithTheEndOfALaterWave() {
    double[] falls =
        randomStrips().stream()
            .map(strip -> delineate("cnn", strip))
            .mapToDouble(marks -> marks.tOff() - marks.tPeak())
            .toArray();

    assertThat(Arrays.stream(Statistics.present(falls)).max().orElseThrow())
        .isLessThanOrEqualTo(240);
  }

  private static List<Strip> randomStrips() {
    List<Strip> strips = new ArrayList<>();
    var random = new SplittableRandom(1);
    for (int trial = 0; trial < 100; trial++) {
      float[] walk = new float[Strip.LENGTH];
      double step = Math.pow(10, random.nextDouble(1, 5));
      for (int i = 1; i < walk.length; i++) {
        walk[i] = (float) (0.9 * walk[i - 1] + step * random.nextGaussian());
      }
      double rrMillis = trial % 5 == 0 ? Double.NaN : random.nextDouble(160, 2500);

      strips.add(new Strip(new float[][] {walk}, rrMillis, rrMillis, 1));
    }
    return strips;
  }

  @Test
  void theRNetworkMovesToAnotherLeadWhenEitherFallsOff() {
    for (int lost = 0; lost < 2; lost++) {
      var simulator = new Simulator(2);
      Signal signal = Signal.of(simulator.nextSeconds(24));
      Arrays.fill(signal.microvolts()[lost], signal.length() / 2, signal.length(), Double.NaN);

      var score = detection(simulator, signal.chunks(250));

      assertThat(score.missed()).isLessThanOrEqualTo(2);
      assertThat(score.extra()).isLessThanOrEqualTo(1);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {30, 200})
  void theRNetworkFindsEveryBeatAtExtremeRates(double bpm) {
    var simulator = new Simulator(3).heartRateBpm(bpm);

    var score = detection(simulator, simulator.nextSeconds(20));

    assertThat(score.missed() + score.extra()).isLessThanOrEqualTo(1);
  }

  @Test
  void theRNetworkCarriesOnAfterARestart() {
    List<Chunk> chunks = new Simulator(4).nextSeconds(12);
    List<Event> events = new ArrayList<>();
    Chain chain = Chain.ofEvents(Models.SHIPPED, events::add);
    for (Chunk chunk : chunks) {
      chain.accept(new Message.Samples(chunk), using("cnn"));
      List<byte[]> state = chain.save();
      chain = Chain.ofEvents(Models.SHIPPED, events::add);
      chain.restore(state);
    }
    chain.accept(new Message.Flush(), using("cnn"));

    assertThat(MarkedBeat.among(events))
        .hasSizeGreaterThan(10)
        .isEqualTo(MarkedBeat.among(Monitor.measure(using("cnn"), chunks)));
  }

  private static DetectionScore detection(Simulator simulator, List<Chunk> chunks) {
    ParameterSet parameters = using("wavelet").with(Map.of("detector", "cnn"));
    return DetectionScore.match(
        simulator.beats().stream().mapToDouble(beat -> beat.rMicros() / 1000.0).toArray(),
        MarkedBeat.among(Monitor.measure(parameters, chunks)).stream()
            .mapToDouble(MarkedBeat::rMillis)
            .toArray(),
        RecordErrors.WINDOW_MILLIS);
  }

  private static Marks delineate(String engine, Strip strip) {
    return Engines.delineator(using(engine), Models.SHIPPED).delineate(strip, using(engine));
  }

  private static ParameterSet using(String engine) {
    return ParameterSet.defaults().with(Map.of("engine", engine));
  }
}
