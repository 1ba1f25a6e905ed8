package dev.isoline.topology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.isoline.ecg.Chunk;
import dev.isoline.records.Simulator;
import dev.isoline.schemas.avro.BedAction;
import dev.isoline.schemas.topic.Topic;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SteadyStateTest {

  private static final int CHUNK_SECONDS = 20;

  @Test
  void holdsAsMuchAfterADayAsAfterAnHourAndNothingAfterDischarge(@TempDir Path folder) {
    var patient = new Simulator(1).ectopicChance(0.02);
    List<Chunk> hour =
        Stream.generate(() -> patient.next(CHUNK_SECONDS * 250))
            .limit(3600 / CHUNK_SECONDS)
            .toList();
    try (var driver = new Driver(folder)) {
      play(driver, hour, 0);
      long firstStored = storedBytes(driver);
      long firstHeap = driver.heapBytes();
      int firstKeys = driver.state().size();
      for (int played = 1; played < 24; played++) {
        play(driver, hour, played);
      }
      System.out.printf(
          "One bed after 1 h and 24 h: stored %d and %d bytes, heap %d and %d bytes%n",
          firstStored, storedBytes(driver), firstHeap, driver.heapBytes());

      assertThat(driver.state()).hasSize(firstKeys);
      assertThat(storedBytes(driver)).isCloseTo(firstStored, withinPercentage(3));
      assertThat(driver.heapBytes()).isPositive().isCloseTo(firstHeap, withinPercentage(3));

      driver.command("a", Patients.command(BedAction.DISCHARGE));
      driver.pass(Duration.ofHours(24));
      assertThat(driver.stateOfBeds().keySet())
          .singleElement()
          .asString()
          .startsWith("stays stay/vacant a");
      assertThat(driver.heapBytes()).isZero();
    }
  }

  private static void play(Driver driver, List<Chunk> hour, int hoursBefore) {
    long shiftMicros = hoursBefore * 3_600_000_000L;
    driver.play("a", hour.stream().map(c -> c.startingAt(c.startMicros() + shiftMicros)).toList());
    assertThat(driver.records(Topic.INTERVALS)).hasSizeGreaterThan(235);
    assertThat(driver.records(Topic.REJECTED)).isEmpty();
    driver.records(Topic.INTERVALS).clear();
    driver.records(Topic.BEATS).clear();
  }

  private static long storedBytes(Driver driver) {
    return driver.state().values().stream().mapToLong(value -> value.length).sum();
  }
}
