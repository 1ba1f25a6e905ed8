package dev.isoline.ops.internal.bench;

import dev.isoline.producers.replay.Progress;
import dev.isoline.producers.replay.SampleSender;
import dev.isoline.runtime.kafka.Brokers;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.schemas.topic.Topic;
import dev.isoline.topology.TopologyService;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.TopicPartition;

/**
 * Fills {@code ecg.samples}, then times a pass-through and the real topology over it by their
 * committed offsets. The first third of each run is warm-up. That is too short for the JIT
 * compiler, so each runs three times in a JVM of its own, and its best run counts.
 */
public final class ThroughputBench {

  private static final int RUNS = 3;
  private static final Duration LOOK_AGAIN = Duration.ofMillis(50);
  private static final Duration LONGEST_STALL = Duration.ofMinutes(3);

  private record Reading(long left, long nanos, double workerMicros, double brokerMicros) {}

  private record Pace(double chunksPerSecond, double workerMicros, double brokerMicros) {}

  private final Rig rig;
  private final Cluster cluster;
  private final Load load;
  private final int beds;
  private final int seconds;

  public ThroughputBench(Rig rig, Load load, int beds, int seconds) {
    this.rig = rig;
    this.cluster = rig.cluster();
    this.load = load;
    this.beds = beds;
    this.seconds = seconds;
  }

  public BenchResults run() {
    fill();
    Pace passThrough = timePassThrough();
    List<Pace> runs = new ArrayList<>();
    double changelogBytes = 0;
    try (Worker worker = rig.newWorker()) {
      for (int run = 1; run <= RUNS; run++) {
        rig.say("Timing the topology, run " + run + " of " + RUNS);
        worker.startTopology();
        runs.add(time(worker, TopologyService.groupId(cluster)));
        changelogBytes = (double) worker.changelogBytes();
        worker.stop();
        rig.forgetTopology();
      }
    }
    Pace topology = fastest(runs);
    if (rig.topicBytes(cluster.name(Topic.REJECTED)::equals) > 0) {
      throw new IllegalStateException("the topology rejected chunks, so the run does not count");
    }
    Set<String> results =
        Set.of(
            cluster.name(Topic.BEATS), cluster.name(Topic.INTERVALS), cluster.name(Topic.ALERTS));
    double chunks = (double) beds * seconds;
    BenchResults figures =
        new BenchResults()
            .put("ratio", topology.chunksPerSecond() / passThrough.chunksPerSecond(), 3)
            .put("chunks_per_s", topology.chunksPerSecond(), 0)
            .put("first_run_chunks_per_s", runs.get(0).chunksPerSecond(), 0)
            .put("pass_through_chunks_per_s", passThrough.chunksPerSecond(), 0)
            .put("cpu_us_per_chunk", topology.workerMicros(), 1)
            .put("pass_through_cpu_us_per_chunk", passThrough.workerMicros(), 1)
            .put("broker_cpu_us_per_chunk", topology.brokerMicros(), 1)
            .put("pass_through_broker_cpu_us_per_chunk", passThrough.brokerMicros(), 1)
            .put("input_bytes_per_chunk", bytes(cluster.name(Topic.SAMPLES)::equals) / chunks, 0)
            .put("result_bytes_per_chunk", bytes(results::contains) / chunks / RUNS, 0)
            .put("changelog_bytes_per_chunk", changelogBytes / chunks, 0)
            .put("beds", beds)
            .put("seconds", seconds);
    return rig.describe(figures, load);
  }

  private double bytes(Predicate<String> topics) {
    return (double) rig.topicBytes(topics);
  }

  private void fill() {
    rig.say("Writing " + (long) beds * seconds + " chunks");
    long originMicros = (System.currentTimeMillis() - seconds * 1000L) * 1000;
    try (var sender = new SampleSender(cluster)) {
      for (int second = 0; second < seconds; second++) {
        for (int bed = 0; bed < beds; bed++) {
          sender.send(Load.bedId(bed), load.chunk(bed, second, originMicros));
        }
        rig.pause(Duration.ZERO);
      }
      sender.flush();
    }
  }

  private Pace timePassThrough() {
    try (var brokers = new Brokers(cluster)) {
      int partitions = cluster.settings().integer(Cluster.PARTITIONS);
      var topic = new NewTopic(PassThrough.outputTopic(cluster), partitions, (short) 1);
      brokers.await(brokers.admin().createTopics(List.of(topic)).all());
    }
    List<Pace> runs = new ArrayList<>();
    try (Worker worker = rig.newWorker()) {
      for (int run = 1; run <= RUNS; run++) {
        rig.say("Timing the pass-through, run " + run + " of " + RUNS);
        String group = cluster.prefixed("bench-pass-through-" + run);
        worker.startPassThrough(group);
        runs.add(time(worker, group));
      }
    }
    return fastest(runs);
  }

  private static Pace fastest(List<Pace> runs) {
    return Collections.max(runs, Comparator.comparingDouble(Pace::chunksPerSecond));
  }

  private Pace time(Worker worker, String group) {
    try (var progress = new Progress(cluster, group)) {
      Map<TopicPartition, Long> ends = progress.ends(List.of(Topic.SAMPLES));
      Reading from = awaitLeft((long) beds * seconds * 2 / 3, progress, ends, worker);
      Reading to = awaitLeft(0, progress, ends, worker);
      double chunks = (double) from.left();
      if (chunks == 0) {
        throw new IllegalStateException("too few chunks to time; raise --beds or --seconds");
      }
      return new Pace(
          chunks * 1e9 / (double) (to.nanos() - from.nanos()),
          (to.workerMicros() - from.workerMicros()) / chunks,
          (to.brokerMicros() - from.brokerMicros()) / chunks);
    }
  }

  /** Returns just after the commit that leaves at most this many chunks. */
  private Reading awaitLeft(
      long most, Progress progress, Map<TopicPartition, Long> ends, Worker worker) {
    long before = Long.MAX_VALUE;
    long movedNanos = System.nanoTime();
    while (true) {
      long left = progress.behind(ends);
      long now = System.nanoTime();
      if (left <= most) {
        return new Reading(
            left, now, Rig.cpuMicros(worker.process().toHandle()), rig.brokerCpuMicros());
      }
      movedNanos = left < before ? now : movedNanos;
      before = left;
      if (!worker.process().isAlive() || now - movedNanos > LONGEST_STALL.toNanos()) {
        throw new IllegalStateException("the topology has stopped with " + left + " chunks left");
      }
      rig.pause(LOOK_AGAIN);
    }
  }
}
