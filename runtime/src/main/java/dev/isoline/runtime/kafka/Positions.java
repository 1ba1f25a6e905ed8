package dev.isoline.runtime.kafka;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.common.PartitionInfo;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/** Assigns whole topics to a consumer that has no group, and tells how far it has read. */
final class Positions {
  private static final Duration PATIENCE = Duration.ofSeconds(10);

  private final Consumer<String, byte[]> consumer;
  private final Map<String, Start> starts;
  private boolean started;

  Positions(Consumer<String, byte[]> consumer, Map<String, Start> starts) {
    this.consumer = consumer;
    this.starts = starts;
  }

  /** Takes up every partition not yet assigned. Those added later are read from their beginning. */
  void assign() {
    Set<TopicPartition> all = new HashSet<>();
    for (String topic : starts.keySet()) {
      List<PartitionInfo> partitions = consumer.partitionsFor(topic, PATIENCE);
      if (partitions.isEmpty()) {
        throw new UnknownTopicOrPartitionException(
            "topic " + topic + " does not exist; run isoline topics");
      }
      partitions.forEach(info -> all.add(new TopicPartition(topic, info.partition())));
    }
    if (!all.equals(consumer.assignment())) {
      consumer.assign(all);
    }
    if (!started) {
      seekStarts(all);
      started = true;
    }
  }

  boolean started() {
    return started;
  }

  /** Where the committed records of each partition end now. */
  Map<TopicPartition, Long> ends() {
    return consumer.endOffsets(consumer.assignment(), PATIENCE);
  }

  boolean reached(Map<TopicPartition, Long> ends) {
    return ends.entrySet().stream()
        .allMatch(end -> consumer.position(end.getKey(), PATIENCE) >= end.getValue());
  }

  private void seekStarts(Set<TopicPartition> partitions) {
    List<TopicPartition> notFromBeginning = new ArrayList<>();
    Map<TopicPartition, Long> times = new HashMap<>();
    for (TopicPartition partition : partitions) {
      Start start = starts.getOrDefault(partition.topic(), Start.BEGINNING);
      if (!start.equals(Start.BEGINNING)) {
        notFromBeginning.add(partition);
        if (!start.equals(Start.END)) {
          times.put(partition, Math.max(0, start.time().toEpochMilli()));
        }
      }
    }
    // The ends are taken first, so that a record which arrives between the two look-ups is read.
    Map<TopicPartition, Long> ends = consumer.endOffsets(notFromBeginning, PATIENCE);
    Map<TopicPartition, OffsetAndTimestamp> found = consumer.offsetsForTimes(times, PATIENCE);
    ends.forEach(
        (partition, end) -> {
          OffsetAndTimestamp first = found.get(partition);
          long byTime = first == null ? end : first.offset();
          Start start = starts.getOrDefault(partition.topic(), Start.BEGINNING);
          long known = start.offsets().getOrDefault(partition.partition(), byTime);
          // An offset past the end is one of a topic that has since been made anew.
          consumer.seek(partition, known > end ? byTime : Math.max(known, byTime));
        });
  }
}
