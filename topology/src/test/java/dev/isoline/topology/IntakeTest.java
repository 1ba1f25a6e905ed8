package dev.isoline.topology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.isoline.ecg.Chunk;
import dev.isoline.ecg.engine.Models;
import dev.isoline.records.Simulator;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.signal.SignalBudget;
import dev.isoline.schemas.avro.BedAction;
import dev.isoline.schemas.avro.IntervalEvent;
import dev.isoline.schemas.avro.RejectedRecord;
import dev.isoline.schemas.avro.SampleChunk;
import dev.isoline.schemas.mapping.Chunks;
import dev.isoline.schemas.topic.Topic;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Devices, backfill, room for beds and signal that yields nothing, through the whole topology. */
class IntakeTest {

  private static final List<String> TWELVE =
      List.of("I", "II", "III", "aVR", "aVL", "aVF", "V1", "V2", "V3", "V4", "V5", "V6");

  private Driver driver;

  @BeforeEach
  void open(@TempDir Path folder) {
    driver = new Driver(folder, Cluster.inMemory(), Models.SHIPPED, 20);
  }

  @AfterEach
  void close() {
    driver.close();
  }

  @Test
  void namesASecondDeviceAndKeepsToTheFirstThroughACrash() {
    var wall = new Simulator(1).qtcMillis(400);
    var pack = new Simulator(2).qtcMillis(520);
    for (int second = 0; second < 45; second++) {
      send("a", "wall", wall.next(250));
      if (second >= 2 && second < 20) {
        send("a", "pack", pack.next(250));
      }
      if (second == 5) {
        driver.crash();
      }
    }

    assertThat(alerts("a")).containsExactly("second_device RAISED", "second_device CLEARED");
    assertThat(driver.values(Topic.INTERVALS))
        .hasSize(2)
        .allMatch(window -> window.getDevice().equals("wall") && window.getQtcMillis() < 430);
    assertThat(driver.values(Topic.REJECTED))
        .hasSize(18)
        .extracting(RejectedRecord::getBed, RejectedRecord::getDevice, RejectedRecord::getCause)
        .containsOnly(tuple("a", "pack", "second_device"));
  }

  @Test
  void marksTheWindowsOfBackfill() {
    List<Chunk> signal = Patients.inFives(new Simulator(1), 120);
    driver.play("a", signal.subList(0, 3));
    driver.pass(Duration.ofSeconds(20));
    for (int i = 0; i < 6; i++) {
      driver.play("a", List.of(signal.get(9 + i), signal.get(3 + i)));
      if (i == 3) {
        driver.crash();
      }
    }
    driver.play("a", signal.subList(15, 24));

    assertThat(driver.values(Topic.INTERVALS))
        .filteredOn(IntervalEvent::getBackfill)
        .allMatch(window -> window.getQtMillis() != null)
        .extracting(window -> window.getStartMicros() / 1_000_000)
        .containsExactly(15L, 30L);
    assertThat(driver.values(Topic.REJECTED)).isEmpty();
  }

  @Test
  void forgetsAFloodOfBedsWithAPacketEachAndPagesNobody() {
    Chunk packet = new Simulator(1).next(250);
    IntStream.range(0, 25).forEach(number -> send("stray-" + number, "", packet));
    driver.pass(Duration.ofSeconds(16));

    assertThat(driver.values(Topic.ALERTS)).isEmpty();
    assertThat(driver.values(Topic.INTERVALS)).isEmpty();
    assertThat(driver.stateOfBeds()).isEmpty();
    assertThat(driver.values(Topic.REJECTED))
        .hasSize(25)
        .extracting(RejectedRecord::getCause)
        .containsOnly("too_many_beds", "too_short");

    driver.play("real", Patients.inFives(new Simulator(2), 25));
    assertThat(driver.values(Topic.INTERVALS, "real")).hasSize(1);
  }

  @Test
  void forgetsABedThatNobodyIsAdmittedToAfterADayOfSilence() {
    driver.command("admitted", Patients.command(BedAction.ADMIT).setPatientId("p"));
    List.of("admitted", "unused")
        .forEach(bed -> driver.play(bed, Patients.inFives(new Simulator(1), 10)));
    driver.pass(Duration.ofSeconds(16));
    driver.pass(Duration.ofHours(25));

    assertThat(alerts("admitted")).containsExactly("no_data RAISED");
    assertThat(alerts("unused")).containsExactly("no_data RAISED", "no_data CLEARED");
    assertThat(driver.values(Topic.ALERTS, "unused").get(1).getClosedBy()).isEqualTo("bed_unused");
    assertThat(driver.stateOfBeds().keySet()).noneMatch(key -> key.contains("unused"));
  }

  @Test
  void refusesTheNextBedByNameAndStillAlertsForIt() {
    driver.budgetBytes = SignalBudget.cost(2, 250);
    driver.crash();
    var first = new Simulator(1);
    var next = new Simulator(2);
    for (int seconds = 0; seconds <= 60; seconds += 5) {
      send("first", "", first.next(1250));
      send("next", "", next.next(1250));
      driver.pass(Duration.ofSeconds(5));
    }

    assertThat(driver.values(Topic.REJECTED, "next").get(0).getReason())
        .contains("no room for bed next", "signal.memory.megabytes");
    assertThat(alerts("first")).isEmpty();
    assertThat(alerts("next")).containsExactly("unusable_signal RAISED");
  }

  @Test
  void alertsOnSignalThatYieldsNothingUntilItYieldsAgain() {
    var patient = new Simulator(1);
    for (int seconds = 0; seconds <= 60; seconds += 5) {
      SampleChunk invalid = Chunks.toAvro(patient.next(1250));
      invalid.setRateHz(12);
      driver.send(Topic.SAMPLES, "invalid", invalid);
      send(
          "scattered",
          "",
          patient.next(250).startingAt(seconds % 2 * 2_000_000L + seconds * 1000L));
      driver.pass(Duration.ofSeconds(5));
    }
    assertThat(alerts("invalid")).containsExactly("unusable_signal RAISED");
    assertThat(alerts("scattered")).contains("unusable_signal RAISED");

    driver.play("invalid", Patients.inFives(patient, 25));
    assertThat(alerts("invalid"))
        .containsExactly("unusable_signal RAISED", "unusable_signal CLEARED");
  }

  @Test
  void takesItsOwnDelayForNoStall() {
    Instant arrived = Instant.now().minusSeconds(3600);
    for (Chunk chunk : Patients.inFives(new Simulator(1), 25)) {
      byte[] value = driver.cluster.encode(Topic.SAMPLES, Chunks.toAvro(chunk));
      arrived = arrived.plusSeconds(5);
      driver.sendRecord(Topic.SAMPLES, new TestRecord<>(new byte[] {'a'}, value, arrived));
      driver.passWithBacklog(Duration.ofSeconds(40));
    }

    assertThat(driver.values(Topic.INTERVALS)).hasSize(1);
    assertThat(alerts("a")).isEmpty();
  }

  @Test
  void aBedOfTwelveLeadsWithBackfillTakesNoMoreThanIsBookedForIt() {
    List<Chunk> signal = new Simulator(1, 1000, TWELVE).ectopicChance(0.1).nextSeconds(100);
    driver.play("a", signal.subList(0, 5));
    driver.pass(Duration.ofSeconds(20));
    for (int i = 0; i < 45; i++) {
      driver.play("a", List.of(signal.get(50 + i), signal.get(5 + i)));
    }

    long booked = SignalBudget.cost(12, 1000);
    assertThat(driver.heapBytes()).isBetween(booked * 3 / 4, booked);
  }

  private void send(String bed, String device, Chunk chunk) {
    driver.send(Topic.SAMPLES, bed, Chunks.toAvro(chunk, device, false));
  }

  private List<String> alerts(String bed) {
    return driver.values(Topic.ALERTS, bed).stream()
        .map(alert -> alert.getKindName() + " " + alert.getState())
        .toList();
  }
}
