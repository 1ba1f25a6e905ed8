package dev.isoline.topology;

import static dev.isoline.schemas.avro.AlertState.ACKNOWLEDGED;
import static dev.isoline.schemas.avro.AlertState.CLEARED;
import static dev.isoline.schemas.avro.AlertState.RAISED;
import static dev.isoline.schemas.avro.AlertState.UPDATED;
import static dev.isoline.topology.Patients.admit;
import static dev.isoline.topology.Patients.command;
import static dev.isoline.topology.Patients.inFives;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.isoline.records.Simulator;
import dev.isoline.schemas.avro.AlertEvent;
import dev.isoline.schemas.avro.AlertState;
import dev.isoline.schemas.avro.AuditEvent;
import dev.isoline.schemas.avro.BedAction;
import dev.isoline.schemas.avro.BedCommand;
import dev.isoline.schemas.avro.IntervalEvent;
import dev.isoline.schemas.avro.StayChange;
import dev.isoline.schemas.avro.StayChangeKind;
import dev.isoline.schemas.avro.StayState;
import dev.isoline.schemas.mapping.BedCommands;
import dev.isoline.schemas.mapping.Events;
import dev.isoline.schemas.topic.Topic;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What stays with a patient through transfers, swaps, outages and a discharge by mistake. */
class StaysTest {
  private static final String ANN = "stay-of-ann";
  private static final long HOUR_MICROS = 3_600_000_000L;

  private final Simulator ann = new Simulator(1);
  private Driver driver;

  @BeforeEach
  void admitAnn(@TempDir Path folder) {
    driver = new Driver(folder);
    driver.command("a", admit("ann"));
    driver.command("a", Patients.strictLimits());
  }

  @AfterEach
  void close() {
    assertThat(driver.values(Topic.REJECTED)).isEmpty();
    driver.close();
  }

  @Test
  void movesTheAlertBaselineLimitsAndLeadToAMonitorWithAnotherClock() {
    String id = alertAnn();
    driver.command("a", command(BedAction.SET_BASELINE).setStayId(ANN).setQtcMillis(390.0));
    driver.command("a", command(BedAction.SET_QT_LEAD).setStayId(ANN).setQtLead("II"));

    driver.command("a", transferTo("b").setId("move"));
    driver.crash();
    driver.command("a", transferTo("b").setId("move"));
    driver.play("b", inFives(new Simulator(1).startingAt(5 * HOUR_MICROS), 40));
    driver.command("b", command(BedAction.ACKNOWLEDGE).setAlertId(id));
    IntervalEvent window = latest("b");
    driver.command("b", command(BedAction.DISCHARGE));

    assertThat(driver.values(Topic.ALERTS, "a"))
        .extracting(
            AlertEvent::getId, AlertEvent::getState, AlertEvent::getBed, AlertEvent::getClosedBy)
        .containsExactly(
            tuple(id, RAISED, "a", null),
            tuple(id, UPDATED, "b", null),
            tuple(id, ACKNOWLEDGED, "b", null),
            tuple(id, CLEARED, "b", "discharge"));
    assertThat(driver.values(Topic.ALERTS, "b")).isEmpty();
    assertThat(window.getBaseline().getQtcMillis()).isBetween(385.0, 395.0);
    assertThat(Events.fromAvro(window).tracking().qtLead()).isEqualTo("II");
    assertThat(window.getLimits().getQtcHighMillis()).isEqualTo(320);
    assertThat(window.getStayId()).isEqualTo(ANN);
    assertThat(driver.stay(ANN).getHistory())
        .extracting(StayChange::getBed)
        .containsExactly("a", "a", "b", "b");
  }

  @Test
  void goesOnCountingTheTimeOverALimitInTheNewBed() {
    var limits = Events.toAvro(Patients.STRICT);
    limits.setSustainSeconds(120);
    driver.command("a", command(BedAction.SET_LIMITS).setLimits(limits));
    driver.play("a", inFives(ann, 90));
    driver.command("a", transferTo("b"));
    assertThat(changesOf("qtc_high")).isEmpty();

    driver.play("b", inFives(ann, 70));

    assertThat(changesOf("qtc_high")).containsExactly(RAISED);
  }

  @Test
  void keepsTheQtAlertInASilentBedAndRaisesNoDataOnlyThere() {
    String id = alertAnn();
    driver.command("a", transferTo("b"));
    driver.play("a", inFives(ann, 10));
    driver.crash();
    driver.pass(Duration.ofSeconds(1));
    driver.pass(Duration.ofMinutes(16));

    assertThat(driver.stay(ANN).getOpenAlerts())
        .extracting(Events::kindName)
        .containsExactly("qtc_high", "no_data");
    assertThat(driver.stay(ANN).getOpenAlerts().get(0).getId()).isEqualTo(id);
    assertThat(driver.values(Topic.ALERTS)).extracting(AlertEvent::getStayId).containsOnly(ANN);

    driver.play("b", inFives(ann, 10));
    assertThat(changesOf("no_data")).containsExactly(RAISED, CLEARED);
  }

  @Test
  void raisesNoDataForAPatientWhoNeverSentAndNotForAnEmptyBed() {
    driver.command("b", Patients.strictLimits());
    driver.pass(Duration.ofSeconds(14));
    assertThat(driver.values(Topic.ALERTS)).isEmpty();

    driver.pass(Duration.ofSeconds(2));

    assertThat(driver.values(Topic.ALERTS))
        .extracting(AlertEvent::getBed, Events::kindName, AlertEvent::getStayId)
        .containsExactly(tuple("a", "no_data", ANN));
  }

  @Test
  void watchesAnEmptiedBedAgainOnceItsSignalIsNoLeftover() {
    driver.command("a", command(BedAction.DISCHARGE));
    driver.pass(Duration.ofMinutes(6));
    driver.play("a", inFives(ann, 10));
    driver.pass(Duration.ofSeconds(16));

    assertThat(changesOf("no_data")).containsExactly(RAISED);
  }

  @Test
  void keepsTheAlertOfAPatientWhoWaitsForTheOtherHalfOfASwap() {
    String id = alertAnn();
    driver.command("b", admit("bob"));
    driver.command("b", transferTo("a"));
    driver.crash();
    driver.pass(Duration.ofMinutes(2));
    driver.command("a", BedCommands.resume(driver.stay(ANN), "b", "mllp"));
    driver.play("b", inFives(ann, 25));

    assertThat(changesOf("qtc_high")).containsExactly(RAISED, UPDATED);
    assertThat(driver.stay(ANN).getOpenAlerts())
        .extracting(AlertEvent::getId, AlertEvent::getBed)
        .containsExactly(tuple(id, "b"));
    assertThat(latest("b").getLimits().getQtcHighMillis()).isEqualTo(320);
    assertThat(driver.stay("stay-of-bob").getBed()).isEqualTo("a");
  }

  @Test
  void endsTheAlertOfADisplacedPatientAfterTenMinutesAndSaysWhy() {
    String id = alertAnn();
    driver.command("b", admit("bob"));
    driver.command("b", transferTo("a"));
    driver.pass(Duration.ofMinutes(9));
    assertThat(changesOf("qtc_high")).containsExactly(RAISED);

    driver.pass(Duration.ofMinutes(2));

    assertThat(driver.values(Topic.ALERTS))
        .extracting(AlertEvent::getId, AlertEvent::getState, AlertEvent::getClosedBy)
        .contains(tuple(id, CLEARED, "displaced"));
    assertThat(driver.stay(ANN).getOpenAlerts()).isEmpty();
  }

  @Test
  void undoesADischargeWithTheBaselineAndRaisesTheAlertAnewAtTheFirstWindow() {
    String id = alertAnn();
    driver.command("a", command(BedAction.SET_BASELINE).setStayId(ANN).setQtcMillis(390.0));
    driver.command("a", command(BedAction.DISCHARGE));
    driver.crash();
    driver.command("a", BedCommands.resume(driver.stay(ANN), "a", "nurse"));
    driver.play("a", inFives(ann, 25));

    assertThat(changesOf("qtc_high")).containsExactly(RAISED, CLEARED, RAISED);
    assertThat(driver.stay(ANN).getOpenAlerts())
        .singleElement()
        .extracting(AlertEvent::getId)
        .isNotEqualTo(id);
    assertThat(driver.stay(ANN).getEndedMillis()).isNull();
    assertThat(latest("a").getStayId()).isEqualTo(ANN);
    assertThat(latest("a").getBaseline().getQtcMillis()).isBetween(385.0, 395.0);
  }

  @Test
  void holdsAnEndedStayThatARestoreHandsOverUntilItIsTakenUp() {
    driver.command("a", command(BedAction.DISCHARGE));
    StayState away = StayState.newBuilder(driver.stay(ANN)).setId("away").setBed("b").build();
    driver.command("b", admit("bob"));

    driver.command("b", command(BedAction.HANDOVER).setLimits(away.getLimits()).setStay(away));
    assertThat(driver.stay("away").getEndedBy()).isEqualTo("discharge");
    driver.command("b", BedCommands.resume(away, "c", "feed").setStay(null));
    driver.play("c", inFives(ann, 25));

    assertThat(driver.stay("stay-of-bob").getEndedMillis()).isNull();
    assertThat(latest("c").getStayId()).isEqualTo("away");
    assertThat(latest("c").getLimits().getQtcHighMillis()).isEqualTo(320);
  }

  @Test
  void takesUpAStayThatItNoLongerHoldsFromTheSendersCopy() {
    driver.command("a", command(BedAction.DISCHARGE));
    driver.pass(Duration.ofDays(2));
    driver.command("a", BedCommands.resume(driver.stay(ANN), "c", "nurse"));
    driver.play("c", inFives(ann, 25));

    assertThat(latest("c").getStayId()).isEqualTo(ANN);
    assertThat(latest("c").getLimits().getQtcHighMillis()).isEqualTo(320);
  }

  @Test
  void listsLimitsThatAPatientGetsFromTheEmptyBed() {
    driver.command("b", Patients.strictLimits());
    driver.command("b", admit("bob"));

    assertThat(driver.stay("stay-of-bob").getHistory())
        .extracting(StayChange::getKind, StayChange::getDetail, StayChange::getLimits)
        .containsExactly(
            tuple(StayChangeKind.ADMITTED, null, null),
            tuple(StayChangeKind.LIMITS_KEPT, "nurse", Events.toAvro(Patients.STRICT)));
  }

  @Test
  void givesOneNoticeOfARestartOrALostKafkaAndNoAlertInAnyBed() {
    var bob = new Simulator(2);
    for (boolean restart : List.of(false, true, false)) {
      driver.play("a", inFives(ann, 10));
      driver.play("b", inFives(bob, 10));
      if (restart) {
        driver.crash();
      }
      driver.passUnheard(Duration.ofSeconds(90));
      List.of(ann, bob).forEach(patient -> patient.nextSeconds(90));
    }

    assertThat(changesOf("no_data")).isEmpty();
    assertThat(driver.values(Topic.AUDIT))
        .extracting(AuditEvent::getAction)
        .containsExactly("monitoring.interrupted", "monitoring.interrupted");
  }

  @Test
  void raisesNoAlertForARecordingThatEndedAtAStopAndGoesOnAfterTheRestart() {
    driver.play("a", inFives(ann, 10));
    driver.endRecording("a");
    driver.crash();
    driver.passUnheard(Duration.ofSeconds(90));
    ann.nextSeconds(90);

    driver.play("a", inFives(ann, 10));

    assertThat(changesOf("no_data")).isEmpty();
    assertThat(driver.values(Topic.AUDIT))
        .extracting(AuditEvent::getAction)
        .containsExactly("monitoring.interrupted");
  }

  @Test
  void erasesAStayFromItsStoreAndFromTheTopic() {
    alertAnn();
    driver.command(
        "a", BedCommands.about(driver.stay(ANN), BedAction.ERASE, "admin").setPatientId(null));

    assertThat(changesOf("qtc_high")).containsExactly(RAISED, CLEARED);
    assertThat(driver.records(Topic.STAYS))
        .filteredOn(record -> record.key().equals(ANN))
        .last()
        .matches(record -> record.value() == null);
    assertThat(driver.stateOfBeds().keySet())
        .allMatch(place -> place.matches("stays stay/(bed|vacant) a.*"));
  }

  @Test
  void clearsAnAlertWhoseStageIsDamagedAndSaysWhy() {
    String id = alertAnn();
    Map<String, byte[]> state = driver.state();
    state.put("alert a", new byte[0]);
    driver.restartWith(state);
    driver.play("a", inFives(ann, 5));

    assertThat(driver.values(Topic.ALERTS))
        .extracting(AlertEvent::getId, AlertEvent::getClosedBy)
        .containsExactly(tuple(id, null), tuple(id, "fault"));
    assertThat(driver.records(Topic.REJECTED)).hasSize(1);
    driver.records(Topic.REJECTED).clear();
  }

  @Test
  void keepsACliniciansSettingsThroughAFaultInMeasuring() {
    driver.play("a", inFives(ann, 20));
    driver.command("a", command(BedAction.SET_QT_LEAD).setStayId(ANN).setQtLead("II"));
    Map<String, byte[]> state = driver.state();
    state.put("qrs a", new byte[0]);
    driver.restartWith(state);
    driver.play("a", inFives(ann, 30));

    assertThat(Events.fromAvro(latest("a")).tracking().qtLead()).isEqualTo("II");
    assertThat(driver.records(Topic.REJECTED)).hasSize(1);
    driver.records(Topic.REJECTED).clear();
  }

  private String alertAnn() {
    driver.play("a", inFives(ann, 60));
    assertThat(changesOf("qtc_high")).containsExactly(RAISED);
    return driver.values(Topic.ALERTS).get(0).getId();
  }

  private static BedCommand.Builder transferTo(String bed) {
    return command(BedAction.TRANSFER).setToBed(bed);
  }

  private List<AlertState> changesOf(String kind) {
    return driver.values(Topic.ALERTS).stream()
        .filter(alert -> Events.kindName(alert).equals(kind))
        .map(AlertEvent::getState)
        .toList();
  }

  private IntervalEvent latest(String bed) {
    List<IntervalEvent> windows = driver.values(Topic.INTERVALS, bed);
    return windows.get(windows.size() - 1);
  }
}
