package dev.isoline.ops;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.isoline.ecg.Chunk;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.producers.replay.SampleSender;
import dev.isoline.records.Simulator;
import dev.isoline.records.files.ParameterFile;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.kafka.Follower;
import dev.isoline.runtime.kafka.Publisher;
import dev.isoline.runtime.kafka.Start;
import dev.isoline.runtime.parameters.ParameterLog;
import dev.isoline.runtime.parameters.StaleVersionException;
import dev.isoline.schemas.avro.ParameterRecord;
import dev.isoline.schemas.mapping.Chunks;
import dev.isoline.schemas.topic.Topic;
import dev.isoline.topology.TopologyService;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ParametersIT {

  private final Cluster cluster = TestCluster.fresh();

  @TempDir Path folder;

  @Test
  void publishesShowsListsAndRollsBack() throws IOException {
    assertThat(run("show").out()).startsWith("# default version 0");
    run("publish", file("engine = wavelet"));
    run("publish", file("engine = hmm"), "--reason", "a trial");
    run("publish", file("auto.t_off_shift = 12"), "--bed", "icu-3");

    assertThat(run("rollback").out()).startsWith("default version 4 replaces version 2");

    assertThat(ParameterFile.read(Path.of(file(run("show").out()))))
        .isEqualTo(ParameterSet.defaults().with(Map.of("engine", "wavelet")));
    assertThat(run("history").out()).hasLineCount(3).contains("a trial", "rollback to version 1");
    assertThat(run("show", "--bed", "icu-3").out()).contains("auto.t_off_shift = 12");
    assertThat(run("rollback", "--bed", "icu-3").out()).contains("version 5 removes version 3");
    assertThat(run("show", "--bed", "icu-3").out()).startsWith("# default version 4");

    for (Outcome refused : List.of(run("rollback", "3"), run("publish", file("engine = steam")))) {
      assertThat(refused.exitCode()).isEqualTo(2);
      assertThat(refused.err()).hasLineCount(1);
    }
  }

  @Test
  void eachRollbackGoesOneStepFurtherBack() throws IOException {
    for (int shift : List.of(1, 2, 3)) {
      run("publish", file("auto.t_off_shift = " + shift));
    }
    for (int shift : List.of(2, 1, 0)) {
      run("rollback");
      assertThat(run("show").out()).contains("auto.t_off_shift = " + shift + "\n");
    }
    assertThat(run("rollback").err()).contains("no set to roll back");
  }

  @Test
  void refusesASetWhoseModelIsMissingOrThatTheRunningBedsCannotAfford() throws IOException {
    assertThat(run("publish", file("auto.model = 77")).err()).contains("is not on ecg.models");

    var settings = cluster.settings().with(Map.of("topology.state.dir", folder.toString()));
    try (var topology = new TopologyService(cluster, settings, new SimpleMeterRegistry());
        var sender = new SampleSender(cluster)) {
      topology.start();
      await().atMost(Program.PATIENCE).until(topology::ready);
      List<String> leads = List.of("I", "II", "V2", "V5");
      List<Chunk> signal = new Simulator(1, 250, leads).nextSeconds(15);
      // The first beds of each partition are tried; the others only count.
      for (int bed = 0; bed < 2500; bed++) {
        for (Chunk chunk : signal.subList(0, bed < 16 ? signal.size() : 1)) {
          sender.send("bed-" + bed, Chunks.toAvro(chunk));
        }
      }
      sender.flush();

      Outcome refused = run("publish", file("engine = hmm"));

      assertThat(refused.err()).contains("running beds cannot afford this set", "and 1 run");
      assertThat(refused.exitCode()).isEqualTo(2);
      assertThat(run("show").out()).startsWith("# default version 0");
    }
  }

  @Test
  void ofWritersThatRaceExactlyOneWins() throws Exception {
    Callable<Boolean> writer =
        () -> {
          try {
            new ParameterLog(cluster)
                .publish("default", ParameterSet.defaults(), 0, Map.of(), "w", "");
            return true;
          } catch (StaleVersionException lost) {
            return false;
          }
        };
    var threads = Executors.newFixedThreadPool(3);
    int winners = 0;
    for (Future<Boolean> won : threads.invokeAll(List.of(writer, writer, writer))) {
      winners += won.get() ? 1 : 0;
    }
    threads.shutdown();

    assertThat(winners).isOne();
    assertThat(new ParameterLog(cluster).history("default")).hasSize(1);
  }

  @Test
  void theTopologyKeepsAnOutsidersGoodSetOverARestartAndAuditsABadOne() {
    var settings = cluster.settings().with(Map.of("topology.state.dir", folder.toString()));
    List<String> seen = new CopyOnWriteArrayList<>();
    try (var outsider = new Publisher(cluster);
        var follower = new Follower(cluster, "test")) {
      follower
          .follow(Topic.PARAMETERS, Start.BEGINNING, set -> seen.add(set.key()))
          .follow(Topic.AUDIT, Start.BEGINNING, event -> seen.add(event.value().getAction()))
          .start();
      outsider.send(Topic.PARAMETERS, "default", set(1, "wavelet")).join();
      for (int version : List.of(2, 3)) {
        var meters = new SimpleMeterRegistry();
        try (var topology = new TopologyService(cluster, settings, meters)) {
          topology.start();
          await().atMost(Program.PATIENCE).until(topology::ready);
          outsider.send(Topic.PARAMETERS, "default", set(version, "steam")).join();
          await()
              .atMost(Program.PATIENCE)
              .until(
                  () ->
                      seen.contains("last-good/default")
                          && seen.stream().filter("parameters.invalid"::equals).count()
                              == version - 1);
          assertThat(meters.get("isoline.parameters.version").gauge().value()).isOne();
        }
      }
    }
  }

  private static ParameterRecord set(long version, String engine) {
    return ParameterRecord.newBuilder()
        .setScope("default")
        .setVersion(version)
        .setValues(Map.of("engine", engine))
        .build();
  }

  private String file(String text) throws IOException {
    return Files.writeString(Files.createTempFile(folder, "set", ".txt"), text).toString();
  }

  private Outcome run(String... arguments) {
    return Outcome.of(
        cluster.settings(),
        Stream.concat(Stream.of("parameters"), Stream.of(arguments)).toArray(String[]::new));
  }
}
