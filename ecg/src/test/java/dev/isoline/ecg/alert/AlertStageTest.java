package dev.isoline.ecg.alert;

import static org.assertj.core.api.Assertions.assertThat;

import dev.isoline.ecg.Alert;
import dev.isoline.ecg.AveragedBeat;
import dev.isoline.ecg.Limits;
import dev.isoline.ecg.Marks;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.QtcFormula;
import dev.isoline.ecg.Quantity;
import dev.isoline.ecg.Rhythm;
import dev.isoline.ecg.Strip;
import dev.isoline.ecg.WideQrs;
import dev.isoline.ecg.Window;
import dev.isoline.ecg.chain.StageKind;
import dev.isoline.ecg.engine.Models;
import dev.isoline.ecg.stage.Message;
import dev.isoline.ecg.stage.Stage;
import dev.isoline.ecg.stage.StateWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The rules, on made-up windows. The stage is saved and restored after every message. */
class AlertStageTest {

  private static final long SECOND = 1_000_000;

  private final List<Alert> alerts = new ArrayList<>();
  private Stage stage = StageKind.ALERT.create(Models.SHIPPED);
  private long now;
  private double qrsMillis = 90;

  @Test
  void aQtcThatDipsUnderTheLimitStillAlertsAfterFiveMinutesOverIt() {
    for (int swing = 0; swing < 4; swing++) {
      run(120, 530).run(60, 490);
    }
    assertThat(changes()).containsExactly("420 qtc_high raised");
  }

  @Test
  void aLongGapDoesNotStartTheClockAgain() {
    run(240, 530).run(300, Double.NaN).run(60, 530);
    assertThat(changes()).containsExactly("600 qtc_high raised");
  }

  @Test
  void aCriticalQtcAlertsAfterAMinuteAndIsAlsoHigh() {
    run(120, 670);
    assertThat(changes()).containsExactly("60 qtc_critical raised", "60 qtc_high raised");
  }

  @Test
  void anUnsureCriticalQtcWaitsFiveMinutes() {
    run(300, 560, window -> window.set(Quantity.QT_SPREAD, 140));
    assertThat(changes()).containsExactly("300 qtc_high raised");
  }

  @ParameterizedTest
  @CsvSource({"116,524", "123,517"})
  void aWideQrsHasNoCliff(double width, double judged) {
    qrsMillis = width;
    run(300, 540);
    assertThat(alerts).extracting(Alert::value).containsExactly(judged);
  }

  @Test
  void wideningClearsNoAlert() {
    qrsMillis = 101;
    run(330, 507).qrsMillis = 131;
    run(900, 542);
    assertThat(changes()).containsExactly("300 qtc_high raised");
  }

  @Test
  void wideningOfAVeryNarrowQrsRaisesNoAlert() {
    qrsMillis = 72;
    run(330, 482).qrsMillis = 142;
    run(900, 552);
    assertThat(alerts).isEmpty();
  }

  @Test
  void bogossiansValueCanBeChosen() {
    var limits =
        new Limits(
            QtcFormula.FRIDERICIA,
            500,
            60,
            200,
            300,
            600,
            4,
            15,
            550,
            60,
            10,
            15,
            WideQrs.BOGOSSIAN);
    send(new Message.SetLimits(limits));
    qrsMillis = 123;
    run(600, 540, window -> window.limits(limits).set(Quantity.WIDE_QRS_QTC, 480));
    assertThat(alerts).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "VENTRICULAR_BEATS,7,bigeminy",
    "VENTRICULAR_BEATS,3,frequent_ventricular_beats",
    "COUPLETS,1,couplets",
    "ALTERNANS_VOLTAGE,150,t_wave_alternans",
    "QT_AFTER_PAUSE,600,long_qt_after_a_pause"
  })
  void aWarningSignIsNamedAndCountsOnlyWithALongQt(Quantity sign, double value, String name) {
    run(60, 450, window -> window.set(sign, value)).run(180, 450).run(60, 520);
    assertThat(alerts).isEmpty();

    run(45, 520, window -> window.set(sign, value));

    assertThat(alerts).singleElement().matches(alert -> alert.kind() == Alert.Kind.TORSADE_RISK);
    assertThat(alerts.get(0).sign().name()).isEqualTo(name);
    assertThat(alerts.get(0).sign().micros()).isBetween(300 * SECOND, 345 * SECOND);
  }

  @Test
  void aRiseWithARunIsARiskAtOnceAndTheRunIsNamed() {
    run(300, 400).run(60, 470);
    send(new Message.Ventricular(now, now + 2 * SECOND));

    assertThat(changes()).containsExactly("362 torsade_risk raised");
    assertThat(alerts.get(0).text()).isEqualTo("QTc 470 ms with ventricular run");
  }

  @Test
  void ectopyThatThePatientHasLongHadIsNoSign() {
    run(3600, 460, window -> window.set(Quantity.VENTRICULAR_BEATS, 3));
    run(300, 510, window -> window.set(Quantity.VENTRICULAR_BEATS, 3));
    assertThat(changes()).containsExactly("3900 qtc_high raised");
  }

  @Test
  void anAnsweredAlertIsUpdatedAtThirtyMillisecondsWorseThanAtTheAnswer() {
    run(300, 545).run(60, 505);
    send(new Message.Acknowledge(Alert.Kind.QTC_HIGH, 300 * SECOND));
    run(60, 534).run(60, 536);

    assertThat(alerts).extracting(Alert::value).containsExactly(545.0, 505.0, 536.0);
    assertThat(alerts.get(2).state()).isEqualTo(Alert.State.UPDATED);
  }

  @Test
  void oneGoodWindowInFiveDoesNotHoldBackCannotAnalyze() {
    for (int i = 0; i < 16; i++) {
      run(15, 420).run(60, Double.NaN);
    }
    run(120, 420);
    assertThat(changes())
        .containsExactly("600 cannot_analyze raised", "1320 cannot_analyze cleared");
  }

  @Test
  void aVentricularRhythmIsClearedOnlyByAnotherRhythm() {
    for (long second = 3; second <= 12; second++) {
      send(new Message.Ventricular((second - 3) * SECOND, second * SECOND));
    }
    run(900, Double.NaN, window -> window.rhythm(Rhythm.UNKNOWN)).run(60, 420);

    assertThat(changes())
        .startsWith("10 ventricular_rhythm raised", "960 ventricular_rhythm cleared");
  }

  @Test
  void pausesThatKeepComingAreOneAlertUntilOneIsLonger() {
    for (int seconds : new int[] {4, 5, 4, 5, 6, 4, 20, 4}) {
      send(new Message.Pause(now, now + seconds * SECOND, true));
      run(60, 420);
    }
    run(300, 420);

    assertThat(changes())
        .containsExactly(
            "4 no_beats raised",
            "4 no_beats cleared",
            "64 no_beats raised",
            "368 no_beats cleared",
            "368 no_beats raised",
            "380 no_beats cleared",
            "424 no_beats raised",
            "720 no_beats cleared");
  }

  @Test
  void aStateOfTheFirstReleaseKeepsItsOpenAlertAndItsClocks() {
    var out = new StateWriter().writeInt(1);
    out.writeBoolean(false)
        .writeDoubles(new double[0])
        .writeLong(0)
        .writeString("FRIDERICIA")
        .writeInt(0);
    out.writeInt(1).writeString("PR_LONG").writeLong(-SECOND).writeDouble(230).writeDouble(200);
    out.writeBoolean(false).writeBoolean(true);
    writeFirstRule(out, 520, 240);
    writeFirstRule(out, Double.NaN, 0);
    writeFirstRule(out, 230, 400);
    out.writeString("FRIDERICIA").writeDouble(500).writeDouble(60).writeDouble(200);
    out.writeInt(300).writeInt(600).writeInt(4).writeInt(15);
    stage =
        StageKind.ALERT.restore(
            out.writeBoolean(false).writeLong(0).writeLong(0).toBytes(), Models.SHIPPED);

    run(120, 520, window -> window.set(Quantity.PR, 230));
    send(new Message.Discharge());

    assertThat(changes())
        .containsExactly("60 qtc_high raised", "120 qtc_high cleared", "120 pr_long cleared");
    assertThat(alerts.get(2).raisedMicros()).isEqualTo(-SECOND);
  }

  private static void writeFirstRule(StateWriter out, double value, long overSeconds) {
    out.writeDoubles(new double[] {value, value, value});
    out.writeLong(overSeconds * SECOND).writeLong(overSeconds * SECOND).writeLong(0).writeLong(0);
  }

  private AlertStageTest run(int seconds, double qtcMillis) {
    return run(seconds, qtcMillis, window -> {});
  }

  private AlertStageTest run(int seconds, double qtcMillis, Consumer<Window.Builder> change) {
    var strip = new Strip(new float[1][Strip.LENGTH], 1000, 1000, 15);
    var marks = new Marks(-200, -150, -100, -40, qrsMillis - 40, 250, qtcMillis - 40);
    var status = Double.isNaN(qtcMillis) ? Window.Status.NOISE : Window.Status.OK;
    for (int left = seconds; left > 0; left -= 15) {
      Window.Builder window =
          Window.builder(now, now + 15 * SECOND, status)
              .rhythm(Rhythm.named("regular"))
              .averaged(new AveragedBeat(List.of("II"), strip, marks))
              .beats(15)
              .set(Quantity.RR, 1000)
              .set(Quantity.QRS, qrsMillis)
              .set(Quantity.QT, qtcMillis)
              .set(Quantity.QTC, qtcMillis);
      change.accept(window);
      now += 15 * SECOND;
      send(new Message.Measured(window.build()));
    }
    return this;
  }

  private void send(Message message) {
    stage.accept(
        message,
        ParameterSet.defaults(),
        output -> {
          if (output instanceof Message.Measured measured
              && measured.event() instanceof Alert alert) {
            alerts.add(alert);
          }
        });
    stage = StageKind.ALERT.restore(StageKind.ALERT.save(stage), Models.SHIPPED);
  }

  private List<String> changes() {
    return alerts.stream()
        .map(alert -> alert.timeMicros() / SECOND + " " + alert.kind() + " " + alert.state())
        .map(line -> line.toLowerCase(Locale.ROOT))
        .toList();
  }
}
