package dev.isoline.ops.failure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.isoline.ops.Program;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.kafka.Follower;
import dev.isoline.runtime.kafka.Received;
import dev.isoline.runtime.kafka.Start;
import dev.isoline.schemas.avro.AlertEvent;
import dev.isoline.schemas.avro.AlertKind;
import dev.isoline.schemas.avro.BeatEvent;
import dev.isoline.schemas.topic.Topic;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;

/** What a read-committed consumer sees on the output topics, for each bed in order. */
final class Results implements AutoCloseable {
  static final List<Topic<?>> COMPARED = List.of(Topic.BEATS, Topic.INTERVALS, Topic.ALERTS);

  private final Map<String, List<Object>> records = new ConcurrentHashMap<>();
  private final Map<String, Long> latestBeatMicros = new ConcurrentHashMap<>();
  private final List<String> complaints = new CopyOnWriteArrayList<>();
  private final Follower follower;

  Results(Cluster cluster) {
    follower =
        new Follower(cluster, "results")
            .follow(Topic.BEATS, Start.BEGINNING, this::onBeat)
            .follow(Topic.INTERVALS, Start.BEGINNING, record -> keep(Topic.INTERVALS, record))
            .follow(Topic.ALERTS, Start.BEGINNING, this::onAlert)
            .follow(
                Topic.REJECTED,
                Start.BEGINNING,
                record -> complaints.add(record.key() + " rejected: " + record.value().getReason()))
            .start();
  }

  /** Whether every bed has a beat later than this. */
  boolean allBeyond(long micros) {
    return slowestMicros() > micros;
  }

  /** The time of the last beat of the bed that is furthest behind. */
  long slowestMicros() {
    return Bedsides.BEDS.stream()
        .mapToLong(bed -> latestBeatMicros.getOrDefault(bed, 0L))
        .min()
        .orElseThrow();
  }

  void awaitAllBeyond(long micros) {
    await()
        .atMost(Program.PATIENCE)
        .pollInterval(Duration.ofMillis(25))
        .untilAsserted(
            () ->
                assertThat(slowestMicros())
                    .as("last beats %s, complaints %s", latestBeatMicros, complaints)
                    .isGreaterThan(micros));
  }

  /** Reads all that is committed, and stops. */
  void complete() {
    follower.sync().join();
    follower.close();
  }

  List<Object> of(Topic<?> topic, String bed) {
    return records.computeIfAbsent(topic + " " + bed, key -> new ArrayList<>());
  }

  int count(Topic<?> topic) {
    return Bedsides.BEDS.stream().mapToInt(bed -> of(topic, bed).size()).sum();
  }

  /** Rejected records and {@code no_data} alerts. */
  List<String> complaints() {
    return complaints;
  }

  @Override
  public void close() {
    follower.close();
  }

  private void onBeat(Received<BeatEvent> record) {
    keep(Topic.BEATS, record);
    latestBeatMicros.put(record.key(), record.value().getRMicros());
  }

  private void onAlert(Received<AlertEvent> record) {
    AlertEvent alert = record.value();
    if (alert.getKind() == AlertKind.NO_DATA) {
      complaints.add(record.key() + " no_data " + alert.getState());
    } else {
      alert.setMadeMillis(0); // the one wall-clock field
      keep(Topic.ALERTS, record);
    }
  }

  private void keep(Topic<?> topic, Received<?> record) {
    of(topic, record.key()).add(record.value());
  }
}
