package dev.isoline.ops.internal.bench;

import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.schemas.topic.Topic;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.jspecify.annotations.Nullable;

/**
 * A read-committed consumer of all results. A chunk's header says when it was due to be sent, and
 * the results that it completes inherit that header. Counting from when it was due, not from when
 * it went, keeps a stalled sender from hiding the wait (coordinated omission).
 */
final class LatencyProbe {

  static final List<Topic<?>> RESULTS = List.of(Topic.BEATS, Topic.INTERVALS, Topic.ALERTS);

  private static final String HEADER = "due";
  private static final Duration POLL_TIME = Duration.ofMillis(100);

  /** From a chunk being due until a result of it is seen. */
  final Histogram latency = new Histogram();

  /** In signal time, from an R mark or a window's end to the end of the chunk that gave it out. */
  final Histogram beatDelay = new Histogram();

  final Histogram windowDelay = new Histogram();

  private final Cluster cluster;
  private final CompletableFuture<Void> reading;
  private volatile @Nullable Map<TopicPartition, Long> ends;

  LatencyProbe(Cluster cluster, Map<TopicPartition, Long> starts) {
    this.cluster = cluster;
    reading =
        CompletableFuture.runAsync(
            () -> read(starts),
            task -> {
              Thread thread = new Thread(task, "latency-probe");
              thread.setDaemon(true);
              thread.start();
            });
  }

  /**
   * The headers of a chunk. Those of the warm-up have them too, though their results do not count,
   * so that the topology is warmed up on the very code that is measured.
   */
  static List<Header> stamp(boolean counts, long dueNanos, long chunkEndMicros) {
    ByteBuffer times = ByteBuffer.allocate(1 + 2 * Long.BYTES);
    times.put((byte) (counts ? 1 : 0)).putLong(dueNanos).putLong(chunkEndMicros);
    return List.of(new RecordHeader(HEADER, times.array()));
  }

  /** Reads on to these offsets and stops. The histograms may be read once this is done. */
  CompletableFuture<Void> finishAt(Map<TopicPartition, Long> offsets) {
    ends = offsets;
    return reading;
  }

  private void read(Map<TopicPartition, Long> starts) {
    try (var consumer = cluster.consumer(Map.of(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 100))) {
      consumer.assign(starts.keySet());
      starts.forEach(consumer::seek);
      Map<TopicPartition, Long> goal = ends;
      while (goal == null
          || goal.entrySet().stream()
              .anyMatch(end -> consumer.position(end.getKey()) < end.getValue())) {
        for (ConsumerRecord<String, byte[]> result : consumer.poll(POLL_TIME)) {
          count(result);
        }
        goal = ends;
      }
    }
  }

  private void count(ConsumerRecord<String, byte[]> result) {
    Header header = result.headers().lastHeader(HEADER);
    if (header == null) {
      return;
    }
    ByteBuffer times = ByteBuffer.wrap(header.value());
    if (times.get() == 0) {
      return;
    }
    latency.add((double) (System.nanoTime() - times.getLong()) / 1e6);
    long chunkEndMicros = times.getLong();
    if (result.topic().equals(cluster.name(Topic.BEATS))) {
      long rMicros = cluster.decode(Topic.BEATS, result.value()).getRMicros();
      beatDelay.add((double) (chunkEndMicros - rMicros) / 1000);
    } else if (result.topic().equals(cluster.name(Topic.INTERVALS))) {
      long endMicros = cluster.decode(Topic.INTERVALS, result.value()).getEndMicros();
      windowDelay.add((double) (chunkEndMicros - endMicros) / 1000);
    }
  }
}
