package dev.isoline.ops;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import dev.isoline.ecg.AveragedBeat;
import dev.isoline.ecg.Marks;
import dev.isoline.ecg.Monitor;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.Window;
import dev.isoline.lab.scoring.Point;
import dev.isoline.ops.internal.RunningServices;
import dev.isoline.ops.internal.Services;
import dev.isoline.producers.replay.SampleSender;
import dev.isoline.records.Simulator;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.kafka.Follower;
import dev.isoline.runtime.kafka.Publisher;
import dev.isoline.runtime.kafka.Start;
import dev.isoline.runtime.parameters.ParameterLog;
import dev.isoline.schemas.avro.Correction;
import dev.isoline.schemas.avro.ParameterRecord;
import dev.isoline.schemas.mapping.Chunks;
import dev.isoline.schemas.mapping.Events;
import dev.isoline.schemas.mapping.Strips;
import dev.isoline.schemas.topic.Topic;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A ward whose clinicians put the T end later than the shipped model does. */
class TunedModelIT {
  private static final double HABIT_MILLIS = 20;
  private static final int PATIENTS = 45;

  private final List<Window> windows = new CopyOnWriteArrayList<>();
  private final Simulator live =
      new Simulator(999).startingAt((System.currentTimeMillis() - 900_000) * 1000);

  @TempDir Path folder;
  private Cluster cluster;

  @Test
  void aModelTunedOnCorrectionsIsProvedPublishedReloadedAndRolledBack() {
    cluster =
        TestCluster.fresh(
            Map.of(
                "topology.state.dir", folder.resolve("state").toString(),
                "optimizer.state.dir", folder.resolve("tuning").toString(),
                "optimizer.reference", "none"));
    var log = new ParameterLog(cluster);
    try (var follower = new Follower(cluster, "test");
        var topology = start("topology")) {
      follower.follow(
          Topic.INTERVALS, Start.BEGINNING, r -> windows.add(Events.fromAvro(r.value())));
      follower.start();
      double shipped = qtUnder(0, 12);
      correctPatients();

      try (var optimizer = start("optimizer")) {
        await()
            .atMost(Program.PATIENCE)
            .until(() -> optimizer.ready() && log.active().containsKey("default"));
      }
      ParameterRecord tuned = log.active().get("default");
      assertThat(tuned.getReason()).contains("patients not tuned on", "live beds: no harm");
      assertThat(tuned.getScores().get("challenger_error_ms"))
          .isLessThan(0.7 * tuned.getScores().get("champion_error_ms"));
      assertThat(qtUnder(tuned.getVersion(), 8) - shipped).isCloseTo(HABIT_MILLIS, within(10.0));

      assertThat(Outcome.of(cluster.settings(), "parameters", "model", "--out", "" + folder).out())
          .contains("auto-" + tuned.getValues().get("auto.model") + ".model");
      assertThat(Outcome.of(cluster.settings(), "parameters", "rollback").exitCode()).isZero();
      assertThat(qtUnder(0, 8)).isCloseTo(shipped, within(4.0));
      topology.requireLive();
    }
  }

  private RunningServices start(String service) {
    return new RunningServices(Services.named(List.of(service)), cluster, cluster.settings());
  }

  /** The live bed's QT after so many more windows under a version. */
  private double qtUnder(long version, int count) {
    windows.clear();
    try (var sender = new SampleSender(cluster)) {
      await()
          .atMost(Program.PATIENCE)
          .until(
              () -> {
                live.nextSeconds(5).forEach(chunk -> sender.send("live", Chunks.toAvro(chunk)));
                return windows.stream().filter(w -> w.parameterVersion() == version).count()
                    >= count;
              });
    }
    return windows.get(windows.size() - 1).qtMillis();
  }

  private void correctPatients() {
    try (var publisher = new Publisher(cluster)) {
      for (int number = 0; number < PATIENTS; number++) {
        AveragedBeat shown = firstBeat(number);
        double[] marks = shown.marks().toArray();
        marks[Point.T_OFF.ordinal()] += HABIT_MILLIS;
        var correction =
            Correction.newBuilder()
                .setBed("bed-" + number)
                .setPatientId("patient-" + number)
                .setActor("doctor")
                .setAtMillis(System.currentTimeMillis())
                .setShownMarks(Strips.toAvro(shown.marks()))
                .setStrip(
                    Strips.toAvro(new AveragedBeat(shown.leads(), shown.strip(), Marks.of(marks))));
        publisher.send(Topic.CORRECTIONS, "bed-" + number, correction.build()).join();
      }
    }
  }

  private static AveragedBeat firstBeat(int patient) {
    var random = new SplittableRandom(patient);
    var simulator =
        new Simulator(patient)
            .heartRateBpm(random.nextDouble(55, 85))
            .qtcMillis(random.nextDouble(380, 480));
    return Monitor.measure(ParameterSet.defaults(), simulator.nextSeconds(15)).stream()
        .map(event -> event instanceof Window window ? window.averaged() : null)
        .filter(Objects::nonNull)
        .findFirst()
        .orElseThrow();
  }
}
