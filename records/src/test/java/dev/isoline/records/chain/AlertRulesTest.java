package dev.isoline.records.chain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.isoline.ecg.Alert;
import dev.isoline.ecg.Limits;
import dev.isoline.ecg.QtcFormula;
import dev.isoline.ecg.Window;
import dev.isoline.ecg.alert.QtcRise;
import dev.isoline.ecg.stage.Message;
import dev.isoline.records.Simulator;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AlertRulesTest {

  private final Bed bed =
      new Bed(new Simulator(3).heartRateBpm(62).qtcMillis(390).prMillis(150).qrsMillis(90));

  @Test
  void aRiseAlertsOnceAfterFiveMinutesAndClearsWhenItIsOver() {
    bed.run(330).patient.qtcMillis(475);
    bed.run(480).patient.qtcMillis(390);
    bed.run(360);

    assertThat(bed.alerts()).containsExactly("QTC_RISE RAISED", "QTC_RISE CLEARED");
    Alert raised = bed.events(Alert.class).get(0);
    assertThat(raised.timeMicros() / 1e6 - 330).isBetween(300.0, 420.0);
    assertThat(raised.value()).isCloseTo(85, within(12.0));
    assertThat(raised.evidence().baseline().qtcMillis()).isCloseTo(390, within(15.0));
    assertThat(bed.events(Alert.class).get(1).raisedMicros()).isEqualTo(raised.timeMicros());
  }

  @Test
  void fourMinutesOverTheLimitAreNotEnough() {
    bed.run(330).patient.qtcMillis(520);
    bed.run(240).patient.qtcMillis(390);
    assertThat(bed.run(200).alerts()).isEmpty();
  }

  @Test
  void aValueThatHoversAtTheLimitGivesOneAlert() {
    bed.patient.qtcMillis(480);
    double measured = bed.run(60).median(Window::qtcMillis);
    bed.send(
        new Message.SetLimits(
            new Limits(QtcFormula.FRIDERICIA, measured, 60, 200, 15, 600, 4, 15)));
    for (int swing = 0; swing < 6; swing++) {
      bed.patient.qtcMillis(swing % 2 == 0 ? 487 : 473);
      bed.run(150);
    }
    assertThat(bed.alerts()).containsExactly("QTC_HIGH RAISED");
  }

  @Test
  void aWideQrsIsDiscountedAndTheAlertSaysSo() {
    bed.patient.qrsMillis(160).qtcMillis(530);
    assertThat(bed.run(400).alerts()).isEmpty();
    bed.patient.qtcMillis(620);
    bed.run(400);

    assertThat(bed.events(Alert.class))
        .filteredOn(alert -> alert.kind() == Alert.Kind.QTC_HIGH)
        .first()
        .matches(Alert::wideQrs);
  }

  @Test
  void aRiseThatIsMostlyAWiderQrsRaisesNothing() {
    bed.patient.qrsMillis(90).qtcMillis(400);
    bed.run(330).patient.qrsMillis(160).qtcMillis(475);

    assertThat(bed.run(480).alerts()).isEmpty();
    Window last = bed.events(Window.class).get(50);
    assertThat(last.qtcMillis() - last.baseline().qtcMillis()).isGreaterThan(60);
    assertThat(QtcRise.of(last, last.baseline()).millis()).isBetween(-10.0, 25.0);
  }

  @Test
  void aLongPrIsReported() {
    bed.patient.prMillis(250);
    assertThat(bed.run(340).alerts()).containsExactly("PR_LONG RAISED");
  }

  @ParameterizedTest
  @ValueSource(ints = {42, 115})
  void aSuddenChangeOfRateAloneRaisesNothing(int bpm) {
    bed.run(330).patient.heartRateBpm(bpm);
    assertThat(bed.run(480).alerts()).isEmpty();
  }

  @Test
  void aRetuneThatMovesQtBy70MillisecondsRaisesNothing() {
    double before = bed.run(330).lastWindow().qtMillis();
    bed.parameters = bed.parameters.with(Map.of("auto.t_off_shift", "70")).withVersion(1);

    assertThat(bed.run(480).lastWindow().qtMillis() - before).isCloseTo(70, within(8.0));
    assertThat(bed.alerts()).isEmpty();
  }

  @Test
  void aRetuneDuringTheFirstFiveMinutesRaisesNothing() {
    bed.run(240).parameters = bed.parameters.with(Map.of("auto.t_off_shift", "75"));
    assertThat(bed.run(540).alerts()).isEmpty();
  }

  @Test
  void aRetuneDoesNotHideATrueRise() {
    bed.run(330).patient.qtcMillis(475);
    bed.parameters = bed.parameters.with(Map.of("auto.t_off_shift", "-70"));
    assertThat(bed.run(420).alerts()).containsExactly("QTC_RISE RAISED");
  }

  @Test
  void anotherFormulaMovesTheBaselineToo() {
    bed.patient.heartRateBpm(125);
    bed.run(330)
        .send(new Message.SetLimits(new Limits(QtcFormula.BAZETT, 600, 30, 200, 300, 600, 4, 15)));

    Window window = bed.run(400).lastWindow();
    assertThat(window.qtcMillis())
        .isGreaterThan(425)
        .isCloseTo(window.baseline().qtcMillis(), within(8.0));
    assertThat(bed.alerts()).isEmpty();
  }

  @Test
  void resettingTheBaselineClearsARiseAndLearnsAnew() {
    bed.run(330).patient.qtcMillis(475);
    bed.run(420).send(new Message.ResetBaseline()).run(700);

    assertThat(bed.alerts()).containsExactly("QTC_RISE RAISED", "QTC_RISE CLEARED");
    assertThat(bed.lastWindow().baseline().qtcMillis()).isCloseTo(475, within(15.0));
  }

  @Test
  void theBaselineFollowsAPatientToAnotherBed() {
    bed.run(330).send(new Message.Discharge());
    var departed = (Message.Departed) bed.outputs.get(bed.outputs.size() - 1);
    Bed next = new Bed(bed.patient.qtcMillis(475));

    next.send(new Message.Adopt(departed.limits(), departed.baseline())).run(420);

    assertThat(next.alerts()).containsExactly("QTC_RISE RAISED");
  }

  @Test
  void anAsystoleRaisesNoBeatsAfterFourSecondsAndNothingElse() {
    var noise = new Random(1);
    bed.run(30).run(630, (lead, microvolts) -> 8 * noise.nextGaussian()).run(45);

    assertThat(bed.alerts()).containsExactly("NO_BEATS RAISED", "NO_BEATS CLEARED");
    assertThat(bed.events(Alert.class).get(0).timeMicros() / 1e6).isBetween(33.0, 34.1);
  }

  @Test
  void aDeadFlatLineIsALeadOffAfterFifteenSecondsAndNothingElse() {
    bed.run(30).run(630, (lead, microvolts) -> 0).run(45);

    assertThat(bed.alerts()).containsExactly("LEAD_OFF RAISED", "LEAD_OFF CLEARED");
    assertThat(bed.events(Alert.class).get(0).timeMicros() / 1e6).isBetween(45.0, 47.0);
  }

  @Test
  void missingSamplesAreALeadOffAndNoPause() {
    bed.run(30).run(30, (lead, microvolts) -> Double.NaN).run(30).end();

    assertThat(bed.alerts()).containsExactly("LEAD_OFF RAISED", "LEAD_OFF CLEARED");
    assertThat(bed.windows().get(2).status()).isEqualTo(Window.Status.LEAD_OFF);
  }

  @Test
  void silenceRaisesNoDataOnceAndItsAcknowledgementIsReportedOnce() {
    bed.run(20).send(new Message.Silence(14_000));
    assertThat(bed.alerts()).isEmpty();
    var acknowledge = new Message.Acknowledge(Alert.Kind.NO_DATA, 35_000_000);

    bed.send(new Message.Silence(15_000))
        .send(new Message.Silence(20_000))
        .send(acknowledge)
        .send(acknowledge)
        .run(1);

    assertThat(bed.alerts())
        .containsExactly("NO_DATA RAISED", "NO_DATA ACKNOWLEDGED", "NO_DATA CLEARED");
  }
}
