package dev.isoline.topology;

import static dev.isoline.topology.Patients.inFives;
import static org.assertj.core.api.Assertions.assertThat;

import dev.isoline.ecg.Chunk;
import dev.isoline.ecg.Event;
import dev.isoline.ecg.Monitor;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.records.Simulator;
import dev.isoline.schemas.avro.IntervalEvent;
import dev.isoline.schemas.topic.Topic;
import dev.isoline.topology.internal.parameters.RefusedSet;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HotReloadTest {

  private static final Map<String, String> WAVELET = Map.of("engine", "wavelet");

  private Driver driver;
  private int probes;

  @BeforeEach
  void open(@TempDir Path folder) {
    driver = new Driver(folder);
  }

  @AfterEach
  void close() {
    driver.close();
  }

  @Test
  void replaysTheJournalUnderItsOwnSetWhenAnotherCameDuringACrash() {
    List<Chunk> signal = new Simulator(1).nextSeconds(70);
    Map<String, String> shifted = Map.of("auto.t_off_shift", "40");
    List<Event> expected = new ArrayList<>();
    var monitor = new Monitor(ParameterSet.defaults().with(WAVELET).withVersion(1), expected::add);
    signal.subList(0, 28).forEach(monitor::accept);
    monitor.retune(ParameterSet.defaults().with(shifted).withVersion(2));
    signal.subList(28, 70).forEach(monitor::accept);
    monitor.flush();

    driver.publish("default", "default", 1, WAVELET);
    driver.play("a", signal.subList(0, 28));
    driver.crash();
    driver.publish("default", "default", 2, shifted);
    driver.play("a", signal.subList(28, 40));
    driver.crash();
    driver.publish("default", "default", 2, shifted);
    driver.play("a", signal.subList(40, 70));
    driver.endRecording("a");

    assertThat(driver.results("a")).isEqualTo(Driver.comparable("a", expected));
  }

  @Test
  void prefersABedsOwnSetUntilItIsRemoved() {
    assertThat(versionOf("a")).isZero();
    driver.publish("bed/a", "bed/a", 1, WAVELET);
    driver.publish("default", "default", 2, WAVELET);
    assertThat(versionOf("a")).isEqualTo(1);
    assertThat(versionOf("b")).isEqualTo(2);

    driver.sendBytes(Topic.PARAMETERS, "bed/a", null);

    assertThat(versionOf("a")).isEqualTo(2);
  }

  @Test
  void keepsTheLastGoodSetAndSaysWhy() {
    driver.publish("default", "default", 1, WAVELET);

    driver.publish("default", "default", 2, Map.of("auto.t_off_shift", "9000"));
    driver.publish("default", "default", 3, Map.of("volume", "11"));
    driver.publish("default", "bed/a", 4, WAVELET);
    driver.sendBytes(Topic.PARAMETERS, "default", new byte[] {42});

    assertThat(versionOf("a")).isEqualTo(1);
    assertThat(driver.refusals)
        .extracting(RefusedSet::reason)
        .satisfiesExactly(
            reason -> assertThat(reason).contains("9000"),
            reason -> assertThat(reason).contains("volume"),
            reason -> assertThat(reason).contains("scope"),
            reason -> assertThat(reason).contains("wire format"));
  }

  @Test
  void findsTheLastGoodSetWhenCompactionHasLeftOnlyABadOne() {
    driver.publish("last-good/default", "default", 7, WAVELET);
    assertThat(versionOf("a")).as("a spare copy alone revives nothing").isZero();

    driver.sendBytes(Topic.PARAMETERS, "default", new byte[] {42});

    assertThat(versionOf("a")).isEqualTo(7);
  }

  private long versionOf(String bed) {
    driver.play(bed, inFives(new Simulator(1).startingAt(probes++ * 10_000_000L), 10));
    driver.endRecording(bed);
    List<IntervalEvent> windows = driver.values(Topic.INTERVALS, bed);
    return windows.get(windows.size() - 1).getParameterVersion();
  }
}
