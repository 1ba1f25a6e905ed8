package dev.isoline.topology;

import static dev.isoline.topology.Patients.inFives;
import static org.assertj.core.api.Assertions.assertThat;

import dev.isoline.ecg.Chunk;
import dev.isoline.ecg.Monitor;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.engine.Models;
import dev.isoline.records.Simulator;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.schemas.avro.AlertEvent;
import dev.isoline.schemas.avro.AlertKind;
import dev.isoline.schemas.avro.AlertState;
import dev.isoline.schemas.avro.RejectedRecord;
import dev.isoline.schemas.mapping.Chunks;
import dev.isoline.schemas.topic.Topic;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MeasuringTest {

  @TempDir Path folder;
  private Driver driver;

  @BeforeEach
  void open() {
    driver = new Driver(folder);
  }

  @AfterEach
  void close() {
    driver.close();
  }

  @Test
  void givesWhatTheMonitorGivesHoweverOftenItCrashes() {
    List<Chunk> signal = new Simulator(1).ectopicChance(0.05).nextSeconds(150);
    var random = new Random(1);
    int crashesWithJournal = 0;
    for (Chunk chunk : signal) {
      driver.play("a", List.of(chunk));
      if (random.nextInt(20) == 0) {
        crashesWithJournal += driver.state().containsKey("beds journal/0/a") ? 1 : 0;
        driver.crash();
      }
    }
    driver.endRecording("a");

    assertThat(crashesWithJournal).isGreaterThan(3);
    assertThat(driver.results("a")).hasSizeGreaterThan(150).isEqualTo(measured("a", signal));
  }

  @Test
  void dropsDuplicatesAndOrdersLateChunksAcrossACrash() {
    List<Chunk> signal = new Simulator(2).nextSeconds(40);
    List<Chunk> arrived = new ArrayList<>(signal);
    Collections.swap(arrived, 19, 20);
    arrived.add(25, signal.get(18));

    driver.play("a", arrived.subList(0, 20));
    driver.crash();
    driver.play("a", arrived.subList(20, arrived.size()));
    driver.endRecording("a");

    assertThat(driver.results("a")).isEqualTo(measured("a", signal));
    assertThat(driver.records(Topic.REJECTED)).isEmpty();
  }

  @Test
  void measuresARecordingAgainOnTheSameBedAndClock() {
    List<Chunk> signal = inFives(new Simulator(3), 30);
    driver.play("a", signal.subList(0, 4));
    driver.send(Topic.SAMPLES, "a", Chunks.startOfRecording());
    driver.records(Topic.BEATS).clear();
    driver.records(Topic.INTERVALS).clear();

    driver.play("a", signal);
    driver.endRecording("a");

    assertThat(driver.results("a")).isEqualTo(measured("a", signal));
  }

  @Test
  void raisesNoDataOnceForASilentBedAndClearsItWhenChunksReturn() {
    var patient = new Simulator(4);
    driver.play("a", inFives(patient, 20));
    driver.pass(Duration.ofSeconds(14));
    assertThat(driver.records(Topic.ALERTS)).isEmpty();

    driver.pass(Duration.ofSeconds(2));
    driver.crash();
    driver.pass(Duration.ofSeconds(1));
    driver.pass(Duration.ofMinutes(5));
    assertThat(driver.beds("silent")).isOne();
    assertThat(driver.values(Topic.INTERVALS)).as("what was held is measured").hasSize(2);

    patient.nextSeconds(300);
    driver.play("a", inFives(patient, 5));
    List<AlertEvent> alerts = driver.values(Topic.ALERTS);
    assertThat(alerts).extracting(AlertEvent::getKind).containsOnly(AlertKind.NO_DATA);
    assertThat(alerts)
        .extracting(AlertEvent::getState)
        .containsExactly(AlertState.RAISED, AlertState.CLEARED);
    assertThat(alerts.get(1).getId()).isEqualTo(alerts.get(0).getId());
  }

  @Test
  void takesNeitherABacklogNorARestartNorAnEndForSilence() {
    driver.play("live", inFives(new Simulator(5), 10));
    driver.play("ended", inFives(new Simulator(5), 10));
    driver.endRecording("ended");

    driver.passWithBacklog(Duration.ofMinutes(10));
    driver.crash();
    driver.pass(Duration.ofSeconds(1));
    driver.pass(Duration.ofSeconds(10));
    assertThat(driver.records(Topic.ALERTS)).isEmpty();

    driver.pass(Duration.ofSeconds(10));
    assertThat(driver.values(Topic.ALERTS)).extracting(AlertEvent::getBed).containsExactly("live");
  }

  @Test
  void resetsOnlyTheBedWhoseStageFails() {
    driver.close();
    var broken = new Models(Map.of("hmm.model", new byte[] {1, 2, 3}));
    driver = new Driver(folder, Cluster.inMemory(), broken, 10);
    List<Chunk> signal = inFives(new Simulator(6), 60);
    driver.command("bad", Patients.strictLimits());
    driver.publish("bed/bad", "bed/bad", 1, Map.of("engine", "hmm"));

    for (int i = 0; i < signal.size(); i++) {
      driver.play("bad", signal.subList(i, i + 1));
      driver.play("good", signal.subList(i, i + 1));
      if (i == 5) {
        driver.sendBytes(Topic.PARAMETERS, "bed/bad", null);
      }
    }
    driver.endRecording("good");

    assertThat(driver.results("good")).isEqualTo(measured("good", signal));
    assertThat(driver.values(Topic.REJECTED, "bad"))
        .isNotEmpty()
        .allSatisfy(said -> assertThat(said.getReason()).contains("reset", "delineate"));
    assertThat(driver.values(Topic.INTERVALS, "bad"))
        .as("measuring resumes under the same limits")
        .isNotEmpty()
        .allSatisfy(window -> assertThat(window.getLimits().getQtcHighMillis()).isEqualTo(320));
  }

  @Test
  void carriesOnAndSaysSoWhenAnyStoredEntryIsDamaged() {
    var patient = new Simulator(7);
    driver.play("a", inFives(patient, 15));
    Map<String, byte[]> whole = driver.state();
    List<Chunk> rest = inFives(patient, 45);

    for (String place : driver.stateOfBeds().keySet()) {
      Map<String, byte[]> damaged = new TreeMap<>(whole);
      damaged.put(place, new byte[] {0, 0, 0, 99});
      driver.restartWith(damaged);
      driver.records(Topic.REJECTED).clear();
      driver.records(Topic.INTERVALS).clear();

      driver.play("a", rest);

      assertThat(driver.values(Topic.REJECTED))
          .as(place)
          .extracting(RejectedRecord::getReason)
          .singleElement()
          .asString()
          .contains("reset", "format 99");
      assertThat(driver.records(Topic.INTERVALS)).as(place).isNotEmpty();
    }
    assertThat(whole).hasSizeGreaterThan(Driver.STORES.size());
  }

  private static List<Object> measured(String bed, List<Chunk> signal) {
    return Driver.comparable(bed, Monitor.measure(ParameterSet.defaults(), signal));
  }
}
