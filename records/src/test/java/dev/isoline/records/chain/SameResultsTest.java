package dev.isoline.records.chain;

import static org.assertj.core.api.Assertions.assertThat;

import dev.isoline.ecg.Beat;
import dev.isoline.ecg.Chunk;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.Window;
import dev.isoline.ecg.chain.Chain;
import dev.isoline.ecg.engine.Models;
import dev.isoline.ecg.stage.Message;
import dev.isoline.ecg.stage.StateWriter;
import dev.isoline.ecg.stage.StoredValues;
import dev.isoline.records.Simulator;
import dev.isoline.records.files.Signal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.ShrinkingMode;

class SameResultsTest {

  @Property(tries = 16, seed = "1", shrinking = ShrinkingMode.OFF)
  void resultsDoNotDependOnChunkingOrOnRestarts(
      @ForAll long seed, @ForAll("rates") double rateHz, @ForAll("engines") String engine) {
    Chunk whole = troubledRecording(seed, rateHz);
    ParameterSet parameters = ParameterSet.defaults().with(Map.of("engine", engine));
    List<String> expected = new ArrayList<>();
    Chain straight = Chain.ofEvents(Models.SHIPPED, event -> expected.add(describe(event)));
    straight.accept(new Message.Samples(whole), parameters);
    straight.accept(new Message.Flush(), parameters);

    Random random = new Random(seed);
    List<String> actual = new ArrayList<>();
    Chain chain = Chain.ofEvents(Models.SHIPPED, event -> actual.add(describe(event)));
    for (int from = 0; from < whole.length(); ) {
      int length = 1 + random.nextInt(random.nextBoolean() ? 5 : (int) (3 * rateHz));
      int to = Math.min(whole.length(), from + length);
      chain.accept(new Message.Samples(whole.slice(from, to)), parameters);
      List<byte[]> state = chain.save();
      chain = Chain.ofEvents(Models.SHIPPED, event -> actual.add(describe(event)));
      chain.restore(state);
      from = to;
    }
    chain.accept(new Message.Flush(), parameters);

    assertThat(actual).hasSizeGreaterThan(40).isEqualTo(expected);
  }

  @Property(tries = 4, seed = "2", shrinking = ShrinkingMode.OFF)
  void alertsDoNotDependOnRestarts(@ForAll long seed) {
    Bed straight = new Bed(new Simulator(seed).qtcMillis(410));
    Bed restarted = new Bed(new Simulator(seed).qtcMillis(410));
    for (int step = 0; step < 70; step++) {
      for (Bed bed : List.of(straight, restarted)) {
        bed.patient.qtcMillis(step < 30 ? 410 : 540);
        bed.run(11);
      }
      restarted.chain.restore(restarted.chain.save());
    }

    assertThat(straight.alerts()).contains("QTC_RISE RAISED");
    assertThat(restarted.alerts()).isEqualTo(straight.alerts());
    assertThat(restarted.chain.save()).containsExactlyElementsOf(straight.chain.save());
  }

  @Provide
  Arbitrary<Double> rates() {
    return Arbitraries.of(100.0, 130.0, 250.0, 360.0, 512.844, 2000.0);
  }

  @Provide
  Arbitrary<String> engines() {
    return Arbitraries.of(ParameterSet.declared().get(0).choices());
  }

  /** Ectopic beats, noise, hum, one lead off for a while and a short hole in both. */
  private static Chunk troubledRecording(long seed, double rateHz) {
    Simulator patient =
        new Simulator(seed, rateHz, List.of("II", "V2"))
            .ectopicChance(0.1)
            .noiseMicrovolts(200, 60)
            .humMicrovolts(40, 50);
    double[][] leads = Signal.of(patient.nextSeconds(64)).microvolts();
    Arrays.fill(leads[0], (int) (20 * rateHz), (int) (26 * rateHz), Double.NaN);
    Arrays.fill(leads[1], (int) (22.3 * rateHz), (int) (23.1 * rateHz), Double.NaN);
    return Chunk.ofMicrovolts(7, rateHz, patient.leads(), leads);
  }

  private static String describe(Object event) {
    if (event instanceof Window window) {
      StateWriter out = new StateWriter();
      StoredValues.writeWindow(window, out);
      return window.status() + " " + window.qtMillis() + " " + Arrays.hashCode(out.toBytes());
    }
    return event instanceof Beat ? event.toString() : event.getClass().getSimpleName();
  }
}
