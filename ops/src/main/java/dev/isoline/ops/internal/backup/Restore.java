package dev.isoline.ops.internal.backup;

import dev.isoline.runtime.kafka.Brokers;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.kafka.ClusterException;
import dev.isoline.runtime.kafka.TopicSetup;
import dev.isoline.runtime.settings.SettingException;
import dev.isoline.schemas.avro.TrendBlock;
import dev.isoline.schemas.topic.Topic;
import dev.isoline.topology.TopologyService;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.GroupIdNotFoundException;

/**
 * Puts a backup into a cluster whose services are stopped. Its topics are deleted and made again,
 * with the settings that they had, so that the brokers drop their files. The topology's changelogs
 * are deleted too: it starts from the backup's handovers.
 */
public final class Restore implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofMinutes(1);
  private static final Duration PAUSE = Duration.ofMillis(100);

  private final Cluster cluster;
  private final Brokers brokers;
  private final String group;

  /** The cluster's topics must exist. */
  public Restore(Cluster cluster) {
    this.cluster = cluster;
    brokers = new Brokers(cluster);
    group = TopologyService.groupId(cluster);
  }

  /**
   * Restores. When that fails half way, it can be done again with {@code replace}.
   *
   * @param replace whether topics that hold records may be overwritten
   */
  public void from(BackupFile backup, boolean replace) {
    requireStopped();
    if (!replace && ends(backup.topics()).values().stream().anyMatch(end -> end > 0)) {
      throw new SettingException(
          "the topics hold records already; give --replace to lose them, or another topic.prefix");
    }
    boolean sameIntervals = backup.intervalsId().equals(intervalsId(cluster, brokers));
    recreate(backup.topics());
    withOwnTimestamps(
        backup.topics(),
        send ->
            backup
                .topics()
                .forEach(
                    topic ->
                        backup.read(
                            topic,
                            record -> {
                              Object value = record.value();
                              if (sameIntervals || !(value instanceof TrendBlock block)) {
                                send.accept(encoded(record));
                              } else if (block.getReadTo().isEmpty()) {
                                // The ward would take the new topic's first windows for ones that
                                // the block holds.
                                send.accept(
                                    encoded(
                                        record.with(
                                            TrendBlock.newBuilder(block)
                                                .setLastOffset(-1)
                                                .setLatestWithQtOffset(-1)
                                                .build())));
                              }
                            })));
  }

  /** Throws while a topology runs. The other services are in no group, so they cannot be seen. */
  void requireStopped() {
    try {
      var described = brokers.await(brokers.admin().describeConsumerGroups(List.of(group)).all());
      if (described.values().stream().anyMatch(each -> !each.members().isEmpty())) {
        throw new IllegalStateException("a topology is running; stop every service first");
      }
    } catch (ClusterException e) {
      if (!(e.getCause() instanceof GroupIdNotFoundException)) {
        throw e;
      }
    }
  }

  /** Where each partition of these topics ends. */
  Map<TopicPartition, Long> ends(List<Topic<?>> topics) {
    Map<TopicPartition, OffsetSpec> asked = new HashMap<>();
    describe(topics)
        .forEach(
            (name, shape) ->
                shape
                    .partitions()
                    .forEach(
                        part ->
                            asked.put(
                                new TopicPartition(name, part.partition()), OffsetSpec.latest())));
    Map<TopicPartition, Long> ends = new HashMap<>();
    brokers
        .await(brokers.admin().listOffsets(asked).all())
        .forEach((place, end) -> ends.put(place, end.offset()));
    return ends;
  }

  /** Writes records with their old timestamps, also to topics that the broker stamps. */
  void withOwnTimestamps(
      List<Topic<?>> topics, Consumer<Consumer<ProducerRecord<String, byte[]>>> writing) {
    List<Topic<?>> stamped =
        topics.stream()
            .filter(topic -> topic.config().containsKey(TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG))
            .toList();
    stamp(stamped, "CreateTime");
    var failure = new AtomicReference<Exception>();
    try (var producer =
        cluster.producer(Map.of(ProducerConfig.MAX_REQUEST_SIZE_CONFIG, 16 << 20))) {
      writing.accept(
          record -> {
            var unused = producer.send(record, (place, e) -> failure.compareAndSet(null, e));
          });
    } finally {
      stamp(stamped, "LogAppendTime");
    }
    if (failure.get() != null) {
      throw new IllegalStateException(
          "Kafka did not take every record: " + failure.get().getMessage(), failure.get());
    }
  }

  ProducerRecord<String, byte[]> encoded(KeptRecord record) {
    Object value = record.value();
    return new ProducerRecord<>(
        cluster.name(record.topic()),
        null,
        record.timestampMillis(),
        record.key(),
        value == null ? null : encode(record.topic(), value));
  }

  static String intervalsId(Cluster cluster, Brokers brokers) {
    return brokers
        .await(
            brokers.admin().describeTopics(List.of(cluster.name(Topic.INTERVALS))).allTopicNames())
        .values()
        .iterator()
        .next()
        .topicId()
        .toString();
  }

  @Override
  public void close() {
    brokers.close();
  }

  private <V> byte[] encode(Topic<V> topic, Object value) {
    return cluster.encode(topic, topic.type().cast(value));
  }

  private void recreate(List<Topic<?>> topics) {
    List<NewTopic> wanted = new ArrayList<>();
    describe(topics)
        .forEach(
            (name, shape) ->
                wanted.add(
                    new NewTopic(
                            name,
                            shape.partitions().size(),
                            (short) shape.partitions().get(0).replicas().size())
                        .configs(ownSettings(name))));
    var setup = new TopicSetup(cluster, brokers);
    List<String> doomed =
        Stream.concat(
                wanted.stream().map(NewTopic::name),
                setup.existing().stream()
                    .filter(name -> name.matches(Pattern.quote(group) + "-\\w+-changelog")))
            .toList();
    brokers.await(brokers.admin().deleteTopics(doomed).all());
    until("the old topics to go", () -> Collections.disjoint(setup.existing(), doomed));
    brokers.await(brokers.admin().createTopics(wanted).all());
    until(
        "the new topics",
        () -> setup.existing().containsAll(wanted.stream().map(NewTopic::name).toList()));
    Map<TopicPartition, OffsetAndMetadata> starts = new HashMap<>();
    ends(List.of(Topic.BEDS))
        .keySet()
        .forEach(place -> starts.put(place, new OffsetAndMetadata(0)));
    brokers.await(brokers.admin().alterConsumerGroupOffsets(group, starts).all());
  }

  private void stamp(List<Topic<?>> topics, String type) {
    var change =
        new AlterConfigOp(
            new ConfigEntry(TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG, type),
            AlterConfigOp.OpType.SET);
    for (Topic<?> topic : topics) {
      String name = cluster.name(topic);
      brokers.await(
          brokers.admin().incrementalAlterConfigs(Map.of(resource(name), List.of(change))).all());
      until(
          "a topic's setting",
          () -> type.equals(ownSettings(name).get(TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG)));
    }
    // One broker has the change by now. The others hear of it within moments.
    LockSupport.parkNanos(PAUSE.multipliedBy(brokers.count() > 1 ? 30 : 3).toNanos());
  }

  private Map<String, String> ownSettings(String topic) {
    return brokers
        .await(brokers.admin().describeConfigs(List.of(resource(topic))).all())
        .values()
        .stream()
        .flatMap(config -> config.entries().stream())
        .filter(entry -> entry.source() == ConfigEntry.ConfigSource.DYNAMIC_TOPIC_CONFIG)
        .collect(Collectors.toMap(ConfigEntry::name, ConfigEntry::value));
  }

  private Map<String, TopicDescription> describe(List<Topic<?>> topics) {
    return brokers.await(
        brokers
            .admin()
            .describeTopics(topics.stream().map(cluster::name).toList())
            .allTopicNames());
  }

  private static ConfigResource resource(String topic) {
    return new ConfigResource(ConfigResource.Type.TOPIC, topic);
  }

  private static void until(String what, BooleanSupplier condition) {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (!condition.getAsBoolean()) {
      if (System.nanoTime() - deadline > 0) {
        throw new IllegalStateException("waited a minute in vain for " + what);
      }
      LockSupport.parkNanos(PAUSE.toNanos());
    }
  }
}
