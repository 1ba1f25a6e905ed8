package dev.isoline.records.chain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Named.named;

import dev.isoline.ecg.Beat;
import dev.isoline.ecg.Window;
import dev.isoline.ecg.Window.Status;
import dev.isoline.records.Simulator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class DifficultSignalsTest {

  private final Bed bed = new Bed(new Simulator(5).heartRateBpm(65).qtcMillis(410).prMillis(160));

  static Stream<Named<Consumer<Bed>>> measurable() {
    return Stream.of(
        named("sinus rhythm", b -> b.run(60)),
        patient("30 bpm", p -> p.heartRateBpm(30)),
        patient("140 bpm", p -> p.heartRateBpm(140).prMillis(120).qtcMillis(380)),
        patient("QT of 700 ms", p -> p.heartRateBpm(50).qtcMillis(660)),
        patient("wide QRS", p -> p.qrsMillis(160).qtcMillis(470)),
        patient("inverted T", p -> p.tWaveScale(-1)),
        patient("T taller than R", p -> p.tWaveScale(5)),
        patient("U waves", p -> p.uWaveShare(0.25)),
        patient("ectopic beats", p -> p.ectopicChance(0.1)),
        patient("fibrillation", p -> p.atrialFibrillation(true)),
        patient("50 Hz", p -> p.humMicrovolts(200, 50)),
        patient("60 Hz", p -> p.humMicrovolts(200, 60)),
        named("clipping", b -> b.run(60, (lead, uv) -> Math.max(-600, Math.min(600, uv)))),
        named("low voltage", b -> b.run(60, (lead, uv) -> uv / 5)),
        named("swapped electrodes", b -> b.run(60, (lead, uv) -> -uv)),
        named(
            "a lead falls off", b -> b.run(22).run(38, (lead, uv) -> lead == 0 ? Double.NaN : uv)),
        named("a lead goes flat", b -> b.run(22).run(38, (lead, uv) -> lead == 1 ? 0 : uv)));
  }

  private static Named<Consumer<Bed>> patient(String name, Consumer<Simulator> setUp) {
    return named(
        name,
        bed -> {
          setUp.accept(bed.patient);
          bed.run(60);
        });
  }

  @ParameterizedTest
  @MethodSource("measurable")
  void measuresQtToWithin25Milliseconds(Consumer<Bed> signal) {
    signal.accept(bed);
    bed.end();

    assertThat(bed.windows()).extracting(Window::status).containsOnly(Status.OK);
    assertThat(bed.median(Window::qtMillis))
        .isCloseTo(bed.trueMedian(beat -> beat.marks().qtMillis()), within(25.0));
    assertThat(bed.events(Beat.class).size()).isCloseTo(bed.trueBeats.size(), within(1));
  }

  @ParameterizedTest
  @ValueSource(doubles = {100, 512.844, 2000})
  void theRateOfSamplingHardlyMatters(double rateHz) {
    Bed other =
        new Bed(
            new Simulator(5, rateHz, bed.patient.leads())
                .heartRateBpm(65)
                .qtcMillis(410)
                .prMillis(160));
    bed.run(45).end();
    other.run(45).end();

    assertThat(other.median(Window::qtMillis)).isCloseTo(bed.median(Window::qtMillis), within(6.0));
    assertThat(other.median(Window::prMillis)).isCloseTo(bed.median(Window::prMillis), within(6.0));
  }

  @Test
  void aTenSecondStripIsMeasuredFromItsFirstWholeBeatToItsLast() {
    List<Beat> beats = bed.run(10).end().events(Beat.class);

    assertThat(bed.windows()).extracting(Window::status).containsExactly(Status.OK);
    assertThat(beats.stream().filter(beat -> beat.marks().qtMillis() > 0))
        .hasSize(
            (int)
                bed.trueBeats.stream()
                    .filter(beat -> beat.rMicros() / 1e3 + beat.marks().tOff() < 9980)
                    .count());
  }

  @Test
  void fibrillationHasNoPr() {
    bed.patient.atrialFibrillation(true);
    assertThat(bed.run(90).end().windows()).allMatch(window -> Double.isNaN(window.prMillis()));
  }

  @Test
  void bigeminyIsMeasuredOnItsConductedBeats() {
    bed.patient.ectopicChance(1);
    bed.run(45).end();

    double qtMillis = bed.trueMedian(beat -> beat.marks().qtMillis());
    assertThat(bed.windows())
        .hasSize(3)
        .allSatisfy(window -> assertThat(window.qtMillis()).isCloseTo(qtMillis, within(25.0)));
    assertThat(bed.events(Beat.class))
        .filteredOn(beat -> beat.kind() == Beat.Kind.NORMAL && beat.marks().qtMillis() > 0)
        .hasSizeGreaterThan(18)
        .allSatisfy(beat -> assertThat(beat.marks().qtMillis()).isCloseTo(qtMillis, within(35.0)));
  }

  @Test
  void twoHundredBeatsAMinuteAreCountedAndGiveNoQt() {
    bed.patient.heartRateBpm(200).prMillis(100).qtcMillis(330);
    bed.run(45).end();

    assertThat(bed.windows()).extracting(Window::status).containsOnly(Status.RATE_TOO_HIGH);
    assertThat(bed.median(Window::heartRateBpm)).isCloseTo(200, within(6.0));
    assertThat(bed.median(Window::qtcMillis)).isNaN();
  }

  @ParameterizedTest
  @ValueSource(ints = {65, 120, 135})
  void aFlatTWaveGivesNoQtThoughTheNextPStandsInItsPlace(int bpm) {
    bed.patient.heartRateBpm(bpm).tWaveScale(0).noiseMicrovolts(0, 5);
    assertThat(bed.run(45).end().windows()).extracting(Window::status).containsOnly(Status.FLAT_T);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 30, 600})
  void noiseAloneIsNeverOkAndBeatsReturnWithinThreeSeconds(double microvolts) {
    Random random = new Random(1);
    bed.run(120, (lead, uv) -> microvolts * random.nextGaussian()).run(30).end();

    assertThat(bed.windows().subList(0, 8)).extracting(Window::status).doesNotContain(Status.OK);
    assertThat(bed.windows().get(8).heartRateBpm()).isCloseTo(65, within(6.0));
    assertThat(bed.windows().subList(8, 10)).extracting(Window::status).containsOnly(Status.OK);
    assertThat(
            bed.events(Beat.class).stream()
                .filter(beat -> beat.rMicros() > 123e6 && beat.marks().qrsMillis() > 0))
        .hasSize((int) bed.trueBeats.stream().filter(beat -> beat.rMicros() > 123e6).count());
  }

  @ParameterizedTest
  @CsvSource({"5", "100"})
  void aJumpInQtThatTheStretchConfirmsShowsAtOnce(double muscleMicrovolts) {
    bed.patient.noiseMicrovolts(0, muscleMicrovolts).qtcMillis(400);
    bed.run(60).patient.qtcMillis(480);
    List<Window> windows = bed.run(45).end().windows();

    assertThat(windows.subList(3, 6)).extracting(Window::status).containsOnly(Status.OK);
    assertThat(windows.get(5).qtcMillis() - windows.get(3).qtcMillis()).isCloseTo(80, within(10.0));
  }

  @Test
  void noRrSpansAGapOrAHole() {
    bed.run(20).patient.nextSeconds(2);
    bed.run(20).run(1, (lead, uv) -> Double.NaN).run(20).end();

    assertThat(bed.events(Beat.class).stream().mapToDouble(Beat::rrMillis).filter(Double::isNaN))
        .hasSize(3);
    assertThat(bed.events(Beat.class)).noneMatch(beat -> beat.rrMillis() > 1200);
  }

  @Test
  void aNewSetLosesNoBeatAndEveryBeatNamesItsVersion() {
    bed.run(40).parameters = bed.parameters.with(Map.of("engine", "wavelet")).withVersion(7);
    List<Beat> beats = bed.run(40).end().events(Beat.class);

    assertThat(beats).hasSameSizeAs(bed.trueBeats);
    assertThat(beats.stream().map(beat -> beat.engine() + beat.parameterVersion()).distinct())
        .containsExactly("auto0", "wavelet7");
  }
}
