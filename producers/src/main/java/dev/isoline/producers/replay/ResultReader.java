package dev.isoline.producers.replay;

import dev.isoline.ecg.Event;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.schemas.avro.AlertEvent;
import dev.isoline.schemas.mapping.Events;
import dev.isoline.schemas.topic.Topic;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/** Reads back the results that are made from now on. */
public final class ResultReader {

  private static final List<Topic<?>> TOPICS = List.of(Topic.BEATS, Topic.INTERVALS, Topic.ALERTS);
  private static final Duration POLL_TIME = Duration.ofMillis(100);
  private static final Duration PATIENCE = Duration.ofSeconds(15);

  private final Cluster cluster;
  private final Progress progress;
  private final Map<TopicPartition, Long> starts;

  public ResultReader(Cluster cluster, Progress progress) {
    this.cluster = cluster;
    this.progress = progress;
    starts = progress.ends(TOPICS);
  }

  /** Hands each bed's results so far to its reader, each kind of result in order. */
  public void read(Map<String, ? extends Consumer<Event>> readers) {
    Map<TopicPartition, Long> ends = progress.ends(TOPICS);
    try (var consumer = cluster.consumer(Map.of(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 50))) {
      consumer.assign(starts.keySet());
      starts.forEach(consumer::seek);
      while (starts.keySet().stream()
          .anyMatch(part -> consumer.position(part, PATIENCE) < ends.getOrDefault(part, 0L))) {
        var records = consumer.poll(POLL_TIME);
        for (ConsumerRecord<String, byte[]> record : records) {
          Consumer<Event> reader = record.key() == null ? null : readers.get(record.key());
          if (reader != null) {
            deliver(record, reader);
          }
        }
        if (records.isEmpty()) {
          consumer.endOffsets(starts.keySet(), PATIENCE); // throws when the brokers have gone
        }
      }
    }
  }

  private void deliver(ConsumerRecord<String, byte[]> record, Consumer<Event> reader) {
    if (record.topic().equals(cluster.name(Topic.BEATS))) {
      reader.accept(Events.fromAvro(cluster.decode(Topic.BEATS, record.value())));
    } else if (record.topic().equals(cluster.name(Topic.INTERVALS))) {
      reader.accept(Events.fromAvro(cluster.decode(Topic.INTERVALS, record.value())));
    } else {
      AlertEvent alert = cluster.decode(Topic.ALERTS, record.value());
      if (alert.getClosedBy() == null) {
        reader.accept(Events.fromAvro(alert));
      }
    }
  }
}
