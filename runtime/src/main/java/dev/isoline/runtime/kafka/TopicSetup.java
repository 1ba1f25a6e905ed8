package dev.isoline.runtime.kafka;

import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_DELETE;
import static org.apache.kafka.common.config.TopicConfig.MIN_IN_SYNC_REPLICAS_CONFIG;

import dev.isoline.runtime.settings.Setting;
import dev.isoline.runtime.settings.SettingException;
import dev.isoline.runtime.settings.Settings;
import dev.isoline.schemas.topic.Topic;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartitionInfo;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.TopicExistsException;

/** Creates the catalogue's topics. Of one that exists it changes only the retention. */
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

  /** Gives existing topics the retention that the settings name. */
  public void applyRetentions() {
    givenRetentions()
        .forEach(
            (topic, millis) -> {
              var change =
                  new AlterConfigOp(
                      new ConfigEntry(TopicConfig.RETENTION_MS_CONFIG, "" + millis),
                      AlterConfigOp.OpType.SET);
              brokers.await(
                  brokers
                      .admin()
                      .incrementalAlterConfigs(Map.of(resource(topic), List.of(change)))
                      .all());
              long deadline = System.nanoTime() + LONGEST_SPREAD.toNanos();
              while (retention(topic).map(Duration::toMillis).orElse(-1L).longValue() != millis
                  && System.nanoTime() - deadline < 0) {
                LockSupport.parkNanos(Duration.ofMillis(25).toNanos());
              }
            });
  }

  /** How long the brokers keep a topic's records; empty is for ever. */
  public Optional<Duration> retention(Topic<?> topic) {
    return brokers
        .await(brokers.admin().describeConfigs(List.of(resource(topic))).all())
        .values()
        .stream()
        .map(
            config ->
                Duration.ofMillis(
                    Long.parseLong(config.get(TopicConfig.RETENTION_MS_CONFIG).value())))
        .filter(kept -> !kept.isNegative())
        .findAny();
  }

  /** The least retention with which the services work. */
  static Duration shortestRetention(Topic<?> topic) {
    if ("-1".equals(topic.config().get(TopicConfig.RETENTION_MS_CONFIG))) {
      return Duration.ofDays(30);
    }
    // The ward rebuilds a week from these. On any other, a short outage must lose nothing unread.
    return List.of(Topic.INTERVALS, Topic.ALERTS).contains(topic)
        ? Duration.ofDays(7)
        : Duration.ofHours(1);
  }

  /** In milliseconds; -1 is for ever. */
  Map<Topic<?>, Long> givenRetentions() {
    Settings settings = cluster.settings();
    String prefix = Cluster.RETENTION.key().replace("*", "");
    Map<Topic<?>, Long> given = new HashMap<>();
    settings
        .withPrefix(prefix)
        .forEach(
            (name, value) -> {
              var setting = new Setting(prefix + name, "", "");
              Topic<?> topic =
                  Topic.ALL.stream()
                      .filter(
                          each ->
                              each.baseName().equals("ecg." + name)
                                  && each.config().containsKey(TopicConfig.RETENTION_MS_CONFIG))
                      .findAny()
                      .orElseThrow(
                          () ->
                              new SettingException(
                                  "setting "
                                      + setting.key()
                                      + ": ecg."
                                      + name
                                      + " is no topic that is kept by time"));
              long millis = value.equals("forever") ? -1 : settings.duration(setting).toMillis();
              if (millis >= 0 && millis < shortestRetention(topic).toMillis()) {
                throw settings.refusal(
                    setting, "at least " + shortestRetention(topic).toHours() + "h");
              }
              given.put(topic, millis);
            });
    return given;
  }

  private ConfigResource resource(Topic<?> topic) {
    return new ConfigResource(ConfigResource.Type.TOPIC, cluster.name(topic));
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
    Optional.ofNullable(givenRetentions().get(topic))
        .ifPresent(millis -> config.put(TopicConfig.RETENTION_MS_CONFIG, "" + millis));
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
