package dev.isoline.ecg.track;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.isoline.ecg.AveragedBeat;
import dev.isoline.ecg.Marks;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.Quantity;
import dev.isoline.ecg.Rhythm;
import dev.isoline.ecg.Strip;
import dev.isoline.ecg.Window;
import dev.isoline.ecg.Window.Status;
import dev.isoline.ecg.chain.StageKind;
import dev.isoline.ecg.engine.Models;
import dev.isoline.ecg.stage.Message;
import dev.isoline.ecg.stage.Stage;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;

/** Drawn beats at 60 bpm, with an engine that reads what the test tells it to. */
class TrackStageTest {

  private static final double QRS_ON = -40;
  private static final DoubleUnaryOperator PLAIN = withHump(0);

  private final Random noise = new Random(1);
  private final List<Window> windows = new ArrayList<>();
  private Stage track = StageKind.TRACK.create(Models.SHIPPED);
  private Stage alert = StageKind.ALERT.create(Models.SHIPPED);

  private static double wave(double millis, double centre, double width, double microvolts) {
    return microvolts * Math.exp(-Math.pow((millis - centre) / width, 2) / 2);
  }

  /** A beat with a QT of 400 ms, and a second hump that ends at 530 ms. */
  private static DoubleUnaryOperator withHump(double microvolts) {
    return t -> wave(t, 0, 12, 1200) + wave(t, 270, 40, 300) + wave(t, 420, 30, microvolts);
  }

  private AveragedBeat drawn(DoubleUnaryOperator shape, double qrsOff) {
    float[] lead = new float[Strip.LENGTH];
    for (int i = 0; i < lead.length; i++) {
      lead[i] = (float) (shape.applyAsDouble(Strip.millisAt(i)) + 4 * noise.nextGaussian());
    }
    var marks = new Marks(-200, -160, -110, QRS_ON, qrsOff, 270, 360);
    return new AveragedBeat(List.of("II"), new Strip(new float[][] {lead}, 1000, 1000, 15), marks);
  }

  /** Every window passes through saved state, as after a restart. */
  private Window measure(int count, DoubleUnaryOperator shape, double readQtMillis) {
    for (int left = count; left > 0; left--) {
      AveragedBeat beat = drawn(shape, 50);
      beat = beat.with(beat.marks().withQt(QRS_ON, QRS_ON + readQtMillis));
      long start = windows.size() * 15_000_000L;
      Status status = Double.isNaN(readQtMillis) ? Status.UNCERTAIN : Status.OK;
      track.accept(
          new Message.Survey(
              start, start + 15_000_000, status, 15, 1000, beat, 10, 20, Rhythm.UNKNOWN),
          ParameterSet.defaults(),
          message -> judge((Message.Tracked) message));
      track = StageKind.TRACK.restore(StageKind.TRACK.save(track), Models.SHIPPED);
      alert = StageKind.ALERT.restore(StageKind.ALERT.save(alert), Models.SHIPPED);
    }
    return windows.get(windows.size() - 1);
  }

  private void judge(Message.Tracked tracked) {
    Message.Survey survey = tracked.survey();
    double qtMillis = survey.averaged().marks().qtMillis();
    Window window =
        Window.builder(survey.startMicros(), survey.endMicros(), survey.status())
            .set(Quantity.QT, qtMillis)
            .set(Quantity.QTC, qtMillis)
            .set(Quantity.QT_SPREAD, survey.qtSpreadMillis())
            .averaged(survey.averaged())
            .tracking(tracked.tracking())
            .build();
    alert.accept(
        new Message.Measured(window),
        ParameterSet.defaults(),
        message -> {
          if (message instanceof Message.Measured measured
              && measured.event() instanceof Window out) {
            windows.add(out);
          }
        });
  }

  private static double rise(Window window) {
    return window.qtcMillis() - window.baseline().qtcMillis();
  }

  @Test
  void anUnchangedBeatKeepsItsQtWhileTheEngineJumpsAndItsSpreadSaysSo() {
    for (int round = 0; round < 10; round++) {
      measure(3, withHump(60), 400);
      assertThat(measure(2, withHump(60), 530).qtSpreadMillis()).isGreaterThan(120);
    }

    assertThat(windows).allSatisfy(one -> assertThat(one.qtMillis()).isCloseTo(400, within(5.0)));
  }

  @Test
  void aKnownBeatHasAQtEvenWhenTheEngineGivesNone() {
    assertThat(measure(2, PLAIN, Double.NaN).status()).isEqualTo(Status.UNCERTAIN);
    measure(5, PLAIN, 400);

    assertThat(measure(2, PLAIN, Double.NaN).qtMillis()).isCloseTo(400, within(5.0));
    assertThat(measure(1, PLAIN, Double.NaN).qtSpreadMillis()).isEqualTo(20);
    assertThat(measure(1, withHump(250), Double.NaN).status()).isEqualTo(Status.UNCERTAIN);
  }

  @Test
  void aWrongFirstReadingIsOutvotedAndTheBaselineMovesWithIt() {
    measure(22, withHump(80), 400);
    Window last = measure(60, withHump(80), 530);

    assertThat(last.qtMillis()).isCloseTo(530, within(10.0));
    assertThat(last.baseline().beat().marks().qtMillis()).isCloseTo(530, within(10.0));
    assertThat(windows.subList(22, 82)).noneMatch(window -> Math.abs(rise(window)) > 15);
  }

  @Test
  void aNewHumpBeyondTheKnownTEndIsARiseWithin45Seconds() {
    measure(40, PLAIN, 400);

    assertThat(rise(measure(2, withHump(120), 530))).isCloseTo(130, within(15.0));
    assertThat(rise(measure(80, withHump(120), 530))).isCloseTo(130, within(15.0));
  }

  @Test
  void aHumpThatGrowsSlowlyIsARiseToo() {
    measure(40, PLAIN, 400);
    for (int microvolts = 1; microvolts <= 100; microvolts++) {
      measure(1, withHump(microvolts), microvolts < 50 ? 400 : 530);
    }

    assertThat(rise(windows.get(40 + 50 + 20))).isCloseTo(130, within(15.0));
    assertThat(rise(measure(40, withHump(100), 530))).isCloseTo(130, within(15.0));
  }

  @Test
  void aLeadThatReadsLongerRaisesNoRiseAndHidesNone() {
    DoubleUnaryOperator other =
        t -> wave(t, -10, 10, 200) - wave(t, 14, 12, 900) + wave(t, 380, 50, 200);
    measure(25, PLAIN, 400);
    assertThat(measure(2, other, 545).tracking().leadsChanged()).isTrue();
    assertThat(measure(40, other, 545).qtMillis()).isCloseTo(545, within(10.0));
    assertThat(windows.subList(25, 67)).noneMatch(window -> Math.abs(rise(window)) > 15);

    DoubleUnaryOperator longer = t -> other.applyAsDouble(t < 50 ? t : 50 + (t - 50) * 455 / 525);
    assertThat(rise(measure(3, longer, 615))).isCloseTo(70, within(15.0));
    DoubleUnaryOperator back = t -> PLAIN.applyAsDouble(t < 50 ? t : 50 + (t - 50) * 310 / 380);
    assertThat(rise(measure(10, back, 470))).isCloseTo(70, within(15.0));
  }

  @Test
  void anotherLeadShowsInAWiderQrsAfterAnotherPWaveButNotAfterTheSameOne() {
    DoubleUnaryOperator wide = t -> wave(t, 20, 28, 700) + wave(t, 270, 40, 300);
    AveragedBeat before = drawn(t -> PLAIN.applyAsDouble(t) + wave(t, -155, 20, 120), 50);

    assertThat(
            LeadChange.between(
                before, drawn(t -> wide.applyAsDouble(t) + wave(t, -155, 20, 120), 90)))
        .isFalse();
    assertThat(
            LeadChange.between(
                before, drawn(t -> wide.applyAsDouble(t) + wave(t, -155, 20, 40), 90)))
        .isTrue();
    assertThat(LeadChange.between(before, drawn(t -> PLAIN.applyAsDouble(t) / 2, 50))).isTrue();
  }

  @Test
  void oneWindowOfAnotherShapeIsWithheld() {
    measure(10, PLAIN, 400);

    assertThat(measure(1, withHump(400), 530).status()).isEqualTo(Status.UNCERTAIN);
    assertThat(measure(1, PLAIN, 400).qtMillis()).isCloseTo(400, within(5.0));
  }
}
