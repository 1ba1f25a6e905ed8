package dev.isoline.runtime.parameters;

import dev.isoline.ecg.Chunk;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.chain.Chain;
import dev.isoline.ecg.engine.Models;
import dev.isoline.ecg.stage.Message;
import dev.isoline.runtime.kafka.Brokers;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.kafka.Follower;
import dev.isoline.runtime.kafka.Received;
import dev.isoline.runtime.kafka.Start;
import dev.isoline.schemas.avro.SampleChunk;
import dev.isoline.schemas.mapping.Chunks;
import dev.isoline.schemas.topic.Topic;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/**
 * The beds that are sending now, and the topology threads that measure them. A set that takes more
 * time than those threads have would delay every alert, so it is tried on some of the signal first.
 */
final class RunningLoad {
  private static final Duration LOOK_BACK = Duration.ofSeconds(30);
  private static final int TRIED_BEDS = 4;
  private static final int MAX_TRIES = 6;
  private static final double ENOUGH_TRYING_SECONDS = 3;

  /** The rest of a thread's time goes to Kafka, and to catching up after a restart. */
  private static final double SHARE_OF_A_THREAD = 0.5;

  /** A set that costs about as much as the one in force makes nothing worse. */
  private static final double NOTICEABLY_MORE = 1.5;

  private final Map<String, Integer> leadsByBed = new HashMap<>();
  private final Map<String, List<Chunk>> tried = new HashMap<>();
  private int threads;

  private RunningLoad() {}

  static RunningLoad read(Cluster cluster) {
    var load = new RunningLoad();
    try (var follower = new Follower(cluster, "load");
        var brokers = new Brokers(cluster)) {
      follower.follow(Topic.SAMPLES, Start.at(Instant.now().minus(LOOK_BACK)), load::accept);
      follower.readToEnd();
      if (!load.tried.isEmpty()) {
        load.threads = brokers.members(cluster.topologyGroup());
      }
    }
    return load;
  }

  /** Why these beds cannot afford to change to a set, if they cannot. */
  Optional<String> objection(ParameterSet inForce, ParameterSet wanted, Models models) {
    if (threads == 0) {
      return Optional.empty();
    }
    double needed = cores(wanted, models);
    if (needed <= threads * SHARE_OF_A_THREAD
        || needed <= NOTICEABLY_MORE * cores(inForce, models)) {
      return Optional.empty();
    }
    return Optional.of(
        String.format(
            Locale.ROOT,
            "the %d running beds cannot afford this set: it needs %.0f topology threads, each with"
                + " a core, and %d run",
            leadsByBed.size(),
            Math.ceil(needed / SHARE_OF_A_THREAD),
            threads));
  }

  private void accept(Received<SampleChunk> record) {
    if (Chunks.isMarker(record.value())) {
      return;
    }
    try {
      Chunk chunk = Chunks.fromAvro(record.value());
      leadsByBed.put(record.key(), chunk.leads().size());
      keep(record.key(), chunk);
    } catch (IllegalArgumentException rejectedByTheTopology) {
      // It costs nothing there either.
    }
  }

  private void keep(String bed, Chunk chunk) {
    if (tried.containsKey(bed) || tried.size() < TRIED_BEDS) {
      List<Chunk> chunks = tried.computeIfAbsent(bed, any -> new ArrayList<>());
      if (seconds(chunks) < LOOK_BACK.toSeconds()) {
        chunks.add(chunk);
      }
    }
  }

  /** The fastest of several tries counts, because the first ones run before Java has compiled. */
  private double cores(ParameterSet set, Models models) {
    var clock = ManagementFactory.getThreadMXBean();
    double fastest = Double.POSITIVE_INFINITY;
    double spent = 0;
    for (int i = 0; i < MAX_TRIES && (i < 2 || spent < ENOUGH_TRYING_SECONDS); i++) {
      long start = clock.getCurrentThreadCpuTime();
      for (List<Chunk> chunks : tried.values()) {
        Chain chain = new Chain(models, output -> {});
        chunks.forEach(chunk -> chain.accept(new Message.Samples(chunk), set));
        chain.accept(new Message.Flush(), set);
      }
      double seconds = (clock.getCurrentThreadCpuTime() - start) / 1e9;
      fastest = Math.min(fastest, seconds);
      spent += seconds;
    }
    double leadSeconds =
        tried.values().stream().mapToDouble(c -> seconds(c) * c.get(0).leads().size()).sum();
    return fastest / leadSeconds * leadsByBed.values().stream().mapToInt(leads -> leads).sum();
  }

  private static double seconds(List<Chunk> chunks) {
    return chunks.stream().mapToDouble(chunk -> chunk.length() / chunk.rateHz()).sum();
  }
}
