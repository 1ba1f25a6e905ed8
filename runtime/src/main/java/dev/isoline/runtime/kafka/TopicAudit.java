package dev.isoline.runtime.kafka;

import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_DELETE;
import static org.apache.kafka.common.config.TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.MIN_IN_SYNC_REPLICAS_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.RETENTION_BYTES_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.RETENTION_MS_CONFIG;

import dev.isoline.runtime.registry.RestRegistry;
import dev.isoline.runtime.settings.Settings;
import dev.isoline.schemas.topic.Topic;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.config.ConfigResource;

/** Compares the topics and subjects of a cluster with the catalogue. It changes nothing. */
public final class TopicAudit {
  /** What a topic is like, and what is wrong with it. A missing topic has no partitions. */
  public record Finding(
      String name, int partitions, int replicas, String keeps, List<String> problems) {}

  private final Cluster cluster;
  private final Brokers brokers;
  private final RestRegistry registry;
  private final TopicSetup setup;

  public TopicAudit(Cluster cluster, Brokers brokers, RestRegistry registry) {
    this.cluster = cluster;
    this.brokers = brokers;
    this.registry = registry;
    setup = new TopicSetup(cluster, brokers);
  }

  public List<Finding> findings() {
    Set<String> existing = setup.existing();
    List<String> names = Topic.ALL.stream().map(cluster::name).filter(existing::contains).toList();
    var shapes = brokers.await(brokers.admin().describeTopics(names).allTopicNames());
    var resources = names.stream().map(TopicAudit::resource).toList();
    var configs = brokers.await(brokers.admin().describeConfigs(resources).all());
    Optional<Integer> bedPartitions =
        Optional.ofNullable(shapes.get(cluster.name(Topic.SAMPLES)))
            .map(samples -> samples.partitions().size());

    int neededReplicas = setup.replication();

    List<Finding> findings = new ArrayList<>();
    for (Topic<?> topic : Topic.ALL) {
      String name = cluster.name(topic);
      TopicDescription shape = shapes.get(name);
      Config config = configs.get(resource(name));
      if (shape == null || config == null) {
        findings.add(new Finding(name, 0, 0, "-", List.of("does not exist")));
        continue;
      }
      int partitions = shape.partitions().size();
      int replicas = shape.partitions().get(0).replicas().size();
      List<String> problems = new ArrayList<>();
      checkPartitions(topic, partitions, bedPartitions.orElse(partitions), problems);
      checkReplicas(replicas, neededReplicas, config, problems);
      checkKeeping(topic, config, problems);
      checkSubject(topic, problems);
      findings.add(new Finding(name, partitions, replicas, keeps(config), problems));
    }
    return findings;
  }

  private void checkPartitions(Topic<?> topic, int count, int samples, List<String> problems) {
    if (topic.layout() == Topic.Layout.SINGLE && count != 1) {
      problems.add("has " + count + " partitions; it needs 1, so that its records have one order");
    }
    if (topic.equals(Topic.BEDS) && count != samples) {
      problems.add(
          "has %d partitions; it needs the %d of %s"
              .formatted(count, samples, cluster.name(Topic.SAMPLES)));
    }
    Settings settings = cluster.settings();
    if (topic.equals(Topic.SAMPLES)
        && settings.isGiven(Cluster.PARTITIONS)
        && settings.integer(Cluster.PARTITIONS) != count) {
      problems.add(
          "has %d partitions, but topic.partitions is %s"
              .formatted(count, settings.text(Cluster.PARTITIONS)));
    }
  }

  private static void checkReplicas(
      int replicas, int needed, Config config, List<String> problems) {
    if (replicas < needed) {
      problems.add("has " + replicas + " replicas; it needs " + needed);
    }
    if (replicas >= 3 && value(config, MIN_IN_SYNC_REPLICAS_CONFIG).equals("1")) {
      problems.add("min.insync.replicas is 1; it needs 2, or losing a broker can lose records");
    }
  }

  private void checkKeeping(Topic<?> topic, Config config, List<String> problems) {
    String policy = topic.config().getOrDefault(CLEANUP_POLICY_CONFIG, CLEANUP_POLICY_DELETE);
    require(config, CLEANUP_POLICY_CONFIG, policy, problems);
    String stamps = topic.config().get(MESSAGE_TIMESTAMP_TYPE_CONFIG);
    if (stamps != null) {
      require(config, MESSAGE_TIMESTAMP_TYPE_CONFIG, stamps, problems);
    }
    if (topic.config().containsKey(RETENTION_MS_CONFIG)) {
      long least = TopicSetup.shortestRetention(topic).toMillis();
      long actual = Long.parseLong(value(config, RETENTION_MS_CONFIG));
      Long given = setup.givenRetentions().get(topic);
      if (given != null) {
        require(config, RETENTION_MS_CONFIG, given.toString(), problems);
      } else if (actual >= 0 && actual < least) {
        problems.add("retention.ms is " + actual + "; it needs at least " + least);
      }
    }
    if ("-1".equals(topic.config().get(RETENTION_MS_CONFIG))) {
      require(config, RETENTION_BYTES_CONFIG, "-1", problems);
    }
  }

  private void checkSubject(Topic<?> topic, List<String> problems) {
    String subject = cluster.subject(topic);
    if (registry.lookUp(subject, topic.schema()).isEmpty()) {
      problems.add("subject " + subject + " lacks this release's schema");
      return;
    }
    String level = registry.compatibility(subject).orElse("not set");
    if (!level.equals(RestRegistry.COMPATIBILITY)) {
      problems.add(
          "compatibility of %s is %s; it needs %s"
              .formatted(subject, level, RestRegistry.COMPATIBILITY));
    }
  }

  private static void require(Config config, String key, String needed, List<String> problems) {
    if (!value(config, key).equals(needed)) {
      problems.add(key + " is " + value(config, key) + "; it needs " + needed);
    }
  }

  private static String keeps(Config config) {
    if (!value(config, CLEANUP_POLICY_CONFIG).contains(CLEANUP_POLICY_DELETE)) {
      return "compacted";
    }
    Duration kept = Duration.ofMillis(Long.parseLong(value(config, RETENTION_MS_CONFIG)));
    if (kept.isNegative()) {
      return "for ever";
    }
    return kept.toDays() >= 2 ? kept.toDays() + " days" : kept.toMinutes() + " min";
  }

  private static String value(Config config, String key) {
    return Objects.requireNonNull(config.get(key), key).value();
  }

  private static ConfigResource resource(String topic) {
    return new ConfigResource(ConfigResource.Type.TOPIC, topic);
  }
}
