package dev.isoline.runtime.kafka;

import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_DELETE;
import static org.apache.kafka.common.config.TopicConfig.MIN_IN_SYNC_REPLICAS_CONFIG;

import dev.isoline.runtime.settings.Settings;
import dev.isoline.schemas.topic.Topic;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartitionInfo;
import org.apache.kafka.common.errors.TopicExistsException;

/** Creates the catalogue's topics. It never changes one that exists. */
public final class TopicSetup {
  private static final Duration LONGEST_SPREAD = Duration.ofSeconds(30);

  private final Cluster cluster;
  private final Brokers brokers;

  public TopicSetup(Cluster cluster, Brokers brokers) {
    this.cluster = cluster;
    this.brokers = brokers;
  }

  /** Creates the topics that are missing and returns them. */
  public List<Topic<?>> createMissing() {
    Set<String> existing = existing();
    List<Topic<?>> missing =
        Topic.ALL.stream().filter(topic -> !existing.contains(cluster.name(topic))).toList();
    if (missing.isEmpty()) {
      return missing;
    }
    int partitions = bedPartitions();
    int replicas = replication();
    List<NewTopic> wanted =
        missing.stream().map(topic -> newTopic(topic, partitions, replicas)).toList();
    for (KafkaFuture<Void> created : brokers.admin().createTopics(wanted).values().values()) {
      try {
        brokers.await(created);
      } catch (ClusterException e) {
        // Services that start together race to create the same topics.
        if (!(e.getCause() instanceof TopicExistsException)) {
          throw e;
        }
      }
    }
    awaitListed(wanted.stream().map(NewTopic::name).toList());
    return missing;
  }

  /** The names of all topics on the brokers. */
  public Set<String> existing() {
    return brokers.await(brokers.admin().listTopics().names());
  }

  /** The replicas that a new topic gets: never fewer than the samples because a broker is down. */
  public int replication() {
    Settings settings = cluster.settings();
    if (settings.optional(Cluster.REPLICATION).isPresent()) {
      return settings.integer(Cluster.REPLICATION, 1, Short.MAX_VALUE);
    }
    int ofSamples = samples().map(partitions -> partitions.get(0).replicas().size()).orElse(1);
    return Math.max(ofSamples, Math.min(3, brokers.count()));
  }

  /** Topics keyed by bed must agree with {@code ecg.samples}, whatever the setting says now. */
  private int bedPartitions() {
    return samples()
        .map(List::size)
        .orElse(cluster.settings().integer(Cluster.PARTITIONS, 1, 10_000));
  }

  private Optional<List<TopicPartitionInfo>> samples() {
    String name = cluster.name(Topic.SAMPLES);
    if (!existing().contains(name)) {
      return Optional.empty();
    }
    var described = brokers.await(brokers.admin().describeTopics(List.of(name)).allTopicNames());
    return Optional.ofNullable(described.get(name)).map(TopicDescription::partitions);
  }

  private NewTopic newTopic(Topic<?> topic, int bedPartitions, int replicas) {
    Map<String, String> config = new HashMap<>(topic.config());
    config.putIfAbsent(CLEANUP_POLICY_CONFIG, CLEANUP_POLICY_DELETE);
    config.put(MIN_IN_SYNC_REPLICAS_CONFIG, replicas >= 3 ? "2" : "1");
    int partitions = topic.layout() == Topic.Layout.BY_BED ? bedPartitions : 1;
    return new NewTopic(cluster.name(topic), partitions, (short) replicas).configs(config);
  }

  /** The controller answers before the brokers have heard of a new topic. */
  private void awaitListed(List<String> names) {
    long deadline = System.nanoTime() + LONGEST_SPREAD.toNanos();
    while (!existing().containsAll(names)) {
      if (System.nanoTime() - deadline > 0) {
        throw new ClusterException("the brokers do not list the new topics " + names, null);
      }
      LockSupport.parkNanos(Duration.ofMillis(25).toNanos());
    }
  }
}
