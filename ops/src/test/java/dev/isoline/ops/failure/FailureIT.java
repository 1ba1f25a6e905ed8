package dev.isoline.ops.failure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.isoline.ops.Program;
import dev.isoline.runtime.kafka.Brokers;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.schemas.avro.AlertEvent;
import dev.isoline.schemas.avro.AlertKind;
import dev.isoline.schemas.topic.Topic;
import dev.isoline.topology.TopologyService;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Every {@link Fault}, on real processes, while twelve beds send without pause. By default each
 * happens once, sessions are shortened and the registry is away for five seconds. With {@code
 * -Dfaults.rounds=N} each happens N times, in an order drawn from {@code -Dfaults.seed}, and the
 * registry is away for a minute.
 */
class FailureIT {
  private static final int ROUNDS = Integer.getInteger("faults.rounds", 0);
  private static final long SEED = Long.getLong("faults.seed", 1);
  private static final Duration REGISTRY_OUTAGE = Duration.ofSeconds(ROUNDS > 0 ? 60 : 5);
  private static final Path LOG = Program.CHECKOUT.resolve("ops/target/failure-instances.log");

  @TempDir Path directory;

  @Test
  void resultsAfterEveryFaultEqualThoseOfAnUndisturbedRun() throws Exception {
    try (var rig = new Rig(directory, ROUNDS == 0)) {
      rig.awaitBrokers();
      rig.startRegistry();
      Cluster shaken = rig.cluster("shaken.");
      Cluster calm = rig.cluster("calm.");
      try (var disturbed = new Results(shaken);
          var undisturbed = new Results(calm)) {
        int seconds = runWithFaults(rig, shaken, disturbed);
        runUndisturbed(calm, undisturbed, seconds);

        System.out.printf(
            "Compared %d beats, %d intervals and %d alerts from %d s of %d beds%n",
            undisturbed.count(Topic.BEATS),
            undisturbed.count(Topic.INTERVALS),
            undisturbed.count(Topic.ALERTS),
            seconds,
            Bedsides.BEDS.size());
        assertWorthComparing(undisturbed, seconds);
        assertThat(disturbed.complaints()).isEmpty();
        assertEqual(disturbed, undisturbed);
      }
    }
  }

  private int runWithFaults(Rig rig, Cluster cluster, Results results) throws Exception {
    var random = new Random(SEED);
    try (var bedsides = new Bedsides(cluster, SEED);
        var saboteur = new Saboteur(rig, cluster, bedsides, results, directory)) {
      try {
        bedsides.startSending(results::slowestMicros);
        saboteur.awaitSteady();
        for (Fault fault : schedule(random)) {
          Thread.sleep(random.nextInt(ROUNDS > 0 ? 3_000 : 200));
          Duration recovery = saboteur.inflict(fault, random, REGISTRY_OUTAGE);
          System.out.printf(
              "%5.1f s to results from every bed: %s%n",
              recovery.toMillis() / 1e3, fault.description);
          saboteur.awaitSteady();
        }
        int seconds = Math.max(bedsides.pause(), Bedsides.SECONDS_UNTIL_ALL_ALERT);
        finish(cluster, bedsides, results, seconds);
        return seconds;
      } finally {
        Files.writeString(LOG, saboteur.logs());
      }
    }
  }

  private void runUndisturbed(Cluster cluster, Results results, int seconds) {
    try (var bedsides = new Bedsides(cluster, SEED);
        var instance = new Instance(cluster, directory.resolve("state-calm"))) {
      finish(cluster, bedsides, results, seconds);
      instance.stopGracefully();
    }
  }

  private static List<Fault> schedule(Random random) {
    List<Fault> faults = new ArrayList<>();
    for (int round = 0; round < Math.max(1, ROUNDS); round++) {
      faults.addAll(List.of(Fault.values()));
    }
    if (ROUNDS > 0) {
      Collections.shuffle(faults, random);
    }
    return faults;
  }

  /** Offsets are committed in the same transaction as the results that they gave. */
  private static void finish(Cluster cluster, Bedsides bedsides, Results results, int seconds) {
    bedsides.finishAt(seconds);
    String samples = cluster.name(Topic.SAMPLES);
    try (var brokers = new Brokers(cluster);
        var consumer = cluster.consumer(Map.of())) {
      Map<TopicPartition, Long> ends =
          consumer.endOffsets(
              consumer.partitionsFor(samples).stream()
                  .map(info -> new TopicPartition(samples, info.partition()))
                  .toList());
      String group = TopologyService.groupId(cluster);
      await()
          .atMost(Program.PATIENCE.multipliedBy(1 + ROUNDS))
          .pollInterval(Duration.ofMillis(500))
          .untilAsserted(
              () -> {
                var offsets = brokers.admin().listConsumerGroupOffsets(group);
                var done = brokers.await(offsets.partitionsToOffsetAndMetadata());
                ends.forEach(
                    (partition, end) ->
                        assertThat(done.get(partition))
                            .isNotNull()
                            .returns(end, at -> at.offset()));
              });
      await().atMost(Program.PATIENCE).until(() -> noTransactionIsOpen(brokers, cluster));
    }
    results.complete();
  }

  private static boolean noTransactionIsOpen(Brokers brokers, Cluster cluster) {
    return brokers.await(brokers.admin().listTransactions().all()).stream()
        .filter(listing -> listing.transactionalId().startsWith(TopologyService.groupId(cluster)))
        .noneMatch(listing -> listing.state().name().matches("ONGOING|PREPARE.*"));
  }

  private static void assertWorthComparing(Results results, int seconds) {
    assertThat(results.complaints()).isEmpty();
    for (String bed : Bedsides.BEDS) {
      assertThat(results.of(Topic.BEATS, bed)).hasSizeGreaterThan(seconds * 9 / 10);
      assertThat(results.of(Topic.INTERVALS, bed)).hasSizeGreaterThanOrEqualTo(seconds / 15 - 1);
      assertThat(results.of(Topic.ALERTS, bed))
          .as("QT alerts of %s", bed)
          .anyMatch(alert -> ((AlertEvent) alert).getKind() == AlertKind.QTC_RISE);
    }
  }

  private static void assertEqual(Results disturbed, Results undisturbed) {
    for (Topic<?> topic : Results.COMPARED) {
      for (String bed : Bedsides.BEDS) {
        List<Object> actual = disturbed.of(topic, bed);
        List<Object> expected = undisturbed.of(topic, bed);
        for (int i = 0; i < Math.min(actual.size(), expected.size()); i++) {
          assertThat(actual.get(i))
              .as("%s of %s, number %d", topic, bed, i)
              .isEqualTo(expected.get(i));
        }
        assertThat(actual.size()).as("%s of %s", topic, bed).isEqualTo(expected.size());
      }
    }
  }
}
