package dev.isoline.topology;

import static dev.isoline.topology.Patients.admit;
import static dev.isoline.topology.Patients.command;
import static dev.isoline.topology.Patients.inFives;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.isoline.records.Simulator;
import dev.isoline.schemas.avro.AlertEvent;
import dev.isoline.schemas.avro.AlertState;
import dev.isoline.schemas.avro.BedAction;
import dev.isoline.schemas.avro.IntervalEvent;
import dev.isoline.schemas.topic.Topic;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each test starts with a patient in bed a who has a baseline and an open alert. */
class BedCommandsTest {

  private final Simulator patient = new Simulator(1);
  private Driver driver;
  private AlertEvent raised;

  @BeforeEach
  void admitAndAlert(@TempDir Path folder) {
    driver = new Driver(folder);
    driver.command("a", admit("ann"));
    driver.command("a", Patients.strictLimits());
    driver.play("a", inFives(patient, 330));
    raised = driver.values(Topic.ALERTS).get(0);
    driver.records(Topic.ALERTS).clear();
    assertThat(latest("a").getBaseline()).isNotNull();
  }

  @AfterEach
  void close() {
    driver.close();
  }

  @Test
  void dischargeClearsTheAlertsAndADayLaterNothingOfThePatientIsLeft() {
    assertThat(driver.heapBytes()).isPositive();
    assertThat(driver.beds("measured")).isOne();

    driver.command("a", command(BedAction.DISCHARGE));

    assertAlertClosedBy("discharge");
    driver.pass(Duration.ofHours(24));
    assertThat(driver.stateOfBeds().keySet())
        .singleElement()
        .asString()
        .startsWith("stays stay/vacant a");
    assertThat(driver.heapBytes()).isZero();
    assertThat(driver.beds("measured")).isZero();
  }

  @Test
  void admittingAnotherPatientStartsAfreshButTheSameOneDoesNot() {
    driver.command("a", admit("ann").setId("again"));
    driver.command("a", command(BedAction.DISCHARGE).setPatientId("an earlier patient"));
    driver.play("a", inFives(patient, 15));
    assertThat(latest("a").getBaseline()).isNotNull();

    driver.command("a", admit("bob"));
    driver.play("a", inFives(patient, 25));

    assertThat(driver.values(Topic.ALERTS))
        .extracting(AlertEvent::getClosedBy)
        .containsExactly("admission");
    assertThat(latest("a").getBaseline()).isNull();
    assertThat(latest("a").getLimits().getQtcHighMillis()).isEqualTo(500);
    assertThat(latest("a").getStayId()).isEqualTo("stay-of-bob");
  }

  @Test
  void acknowledgesAnAlertAndResetsTheBaseline() {
    driver.command("a", command(BedAction.SNOOZE).setAlertId(raised.getId()).setSnoozeSeconds(60));
    driver.command("a", command(BedAction.RESET_BASELINE));
    driver.crash();
    driver.play("a", inFives(patient, 15));

    assertThat(driver.values(Topic.ALERTS))
        .extracting(AlertEvent::getId, AlertEvent::getState)
        .containsExactly(tuple(raised.getId(), AlertState.ACKNOWLEDGED));
    assertThat(latest("a").getBaseline()).isNull();
  }

  @Test
  void aFaultInMeasuringKeepsTheBaselineAndTheOpenAlert() {
    Map<String, byte[]> state = driver.state();
    state.put("qrs a", new byte[0]);
    driver.restartWith(state);
    driver.records(Topic.INTERVALS).clear();

    driver.play("a", inFives(patient, 30));
    assertThat(driver.records(Topic.REJECTED)).hasSize(1);
    assertThat(latest("a").getBaseline()).isNotNull();

    driver.records(Topic.ALERTS).clear();
    driver.command("a", command(BedAction.DISCHARGE));
    assertAlertClosedBy("discharge");
  }

  private void assertAlertClosedBy(String cause) {
    assertThat(driver.values(Topic.ALERTS, "a"))
        .extracting(
            AlertEvent::getId, AlertEvent::getState, AlertEvent::getClosedBy, AlertEvent::getStayId)
        .containsExactly(tuple(raised.getId(), AlertState.CLEARED, cause, "stay-of-ann"));
  }

  private IntervalEvent latest(String bed) {
    List<IntervalEvent> windows = driver.values(Topic.INTERVALS, bed);
    return windows.get(windows.size() - 1);
  }
}
