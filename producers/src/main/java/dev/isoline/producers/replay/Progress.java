package dev.isoline.producers.replay;

import dev.isoline.runtime.kafka.Brokers;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.kafka.ClusterException;
import dev.isoline.schemas.topic.Topic;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.GroupIdNotFoundException;

/** How far a consumer group has come through {@code ecg.samples}. */
public final class Progress implements AutoCloseable {

  private static final Duration LOOK_AGAIN = Duration.ofMillis(100);
  private static final Duration WITH_NO_MEMBER = Duration.ofSeconds(10);
  private static final Duration WITH_NO_HEADWAY = Duration.ofMinutes(3);

  private final Cluster cluster;
  private final String group;
  private final Brokers brokers;

  public Progress(Cluster cluster, String group) {
    this.cluster = cluster;
    this.group = group;
    brokers = new Brokers(cluster);
  }

  /** Where each partition ends now, open transactions included. */
  public Map<TopicPartition, Long> ends(List<? extends Topic<?>> topics) {
    Map<TopicPartition, OffsetSpec> wanted = new HashMap<>();
    brokers
        .await(
            brokers
                .admin()
                .describeTopics(topics.stream().map(cluster::name).toList())
                .allTopicNames())
        .forEach(
            (name, topic) ->
                topic
                    .partitions()
                    .forEach(
                        part ->
                            wanted.put(
                                new TopicPartition(name, part.partition()), OffsetSpec.latest())));
    Map<TopicPartition, Long> ends = new HashMap<>();
    brokers
        .await(brokers.admin().listOffsets(wanted).all())
        .forEach((partition, end) -> ends.put(partition, end.offset()));
    return ends;
  }

  /** How many records before these ends the group has yet to commit. */
  public long behind(Map<TopicPartition, Long> ends) {
    Map<TopicPartition, OffsetAndMetadata> committed =
        brokers.await(
            brokers.admin().listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata());
    long behind = 0;
    for (Map.Entry<TopicPartition, Long> end : ends.entrySet()) {
      OffsetAndMetadata done = committed.get(end.getKey());
      behind += Math.max(0, end.getValue() - (done == null ? 0 : done.offset()));
    }
    return behind;
  }

  /** How many chunks are waiting now. */
  public long lag() {
    return behind(ends(List.of(Topic.SAMPLES)));
  }

  /**
   * Waits until every chunk that the brokers hold now has been processed.
   *
   * @return false if the pause said to stop first
   * @throws ClusterException when no topology is running, or it makes no headway
   */
  public boolean awaitProcessed(Pause pause) {
    Map<TopicPartition, Long> ends = ends(List.of(Topic.SAMPLES));
    long least = Long.MAX_VALUE;
    long movedNanos = System.nanoTime();
    for (long behind = behind(ends); behind > 0; behind = behind(ends)) {
      if (behind < least) {
        least = behind;
        movedNanos = System.nanoTime();
      }
      long stillNanos = System.nanoTime() - movedNanos;
      if (stillNanos > WITH_NO_MEMBER.toNanos() && !hasMembers()) {
        throw new ClusterException(
            "no topology reads " + cluster.name(Topic.SAMPLES) + "; start isoline run topology",
            null);
      }
      if (stillNanos > WITH_NO_HEADWAY.toNanos()) {
        throw new ClusterException(
            "the topology has stalled with " + behind + " chunks left", null);
      }
      if (pause.await(LOOK_AGAIN)) {
        return false;
      }
    }
    return true;
  }

  @Override
  public void close() {
    brokers.close();
  }

  private boolean hasMembers() {
    try {
      return brokers
          .await(brokers.admin().describeConsumerGroups(List.of(group)).all())
          .values()
          .stream()
          .anyMatch(description -> !description.members().isEmpty());
    } catch (ClusterException e) {
      if (e.getCause() instanceof GroupIdNotFoundException) {
        return false;
      }
      throw e;
    }
  }
}
