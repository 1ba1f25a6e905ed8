package dev.isoline.topology.internal.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.isoline.runtime.kafka.Brokers;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.kafka.Follower;
import dev.isoline.runtime.kafka.Start;
import dev.isoline.runtime.stays.StayBook;
import dev.isoline.schemas.avro.StayState;
import dev.isoline.schemas.topic.Topic;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.apache.kafka.common.utils.Utils;

/**
 * The stays that follow from the commands which the group has carried out so far. The topology asks
 * once for each partition, when it takes over from release 0.1.0.
 */
public final class ReleasedStays {

  private final Cluster cluster;
  private final String group;
  private Map<Integer, Long> readUpTo = Map.of();
  private Map<Integer, List<StayState>> byPartition = new HashMap<>();

  public ReleasedStays(Cluster cluster, String group) {
    this.cluster = cluster;
    this.group = group;
  }

  public synchronized List<StayState> of(int partition) {
    String topic = cluster.name(Topic.BEDS);
    try (var brokers = new Brokers(cluster)) {
      Map<Integer, Long> committed = new HashMap<>();
      brokers
          .await(brokers.admin().listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata())
          .forEach(
              (place, done) -> {
                if (place.topic().equals(topic) && done != null) {
                  committed.put(place.partition(), done.offset());
                }
              });
      if (committed.getOrDefault(partition, 0L) == 0) {
        return List.of();
      }
      if (!Objects.equals(committed.get(partition), readUpTo.get(partition))
          || !byPartition.containsKey(partition)) {
        var described =
            brokers.await(brokers.admin().describeTopics(List.of(topic)).allTopicNames());
        read(committed, described.values().iterator().next().partitions().size());
      }
    }
    return Objects.requireNonNullElse(byPartition.remove(partition), List.of());
  }

  private void read(Map<Integer, Long> committed, int partitions) {
    var book = new StayBook();
    new Follower(cluster, "released-stays")
        .follow(
            Topic.BEDS,
            Start.BEGINNING,
            record -> {
              if (record.offset() < committed.getOrDefault(record.partition(), 0L)) {
                book.acceptCommand(record);
              }
            })
        .readToEnd();
    readUpTo = committed;
    byPartition =
        book.all().stream()
            .collect(
                Collectors.groupingBy(
                    stay ->
                        Utils.toPositive(Utils.murmur2(stay.getBed().getBytes(UTF_8))) % partitions,
                    HashMap::new,
                    Collectors.toList()));
  }
}
