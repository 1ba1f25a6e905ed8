package dev.isoline.ops.failure;

import static org.awaitility.Awaitility.await;

import dev.isoline.ops.Program;
import dev.isoline.ops.internal.Ports;
import dev.isoline.ops.internal.embedded.BrokerConfig;
import dev.isoline.ops.internal.embedded.BrokerProcess;
import dev.isoline.ops.internal.embedded.EmbeddedRegistry;
import dev.isoline.runtime.kafka.Brokers;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.kafka.ClusterException;
import dev.isoline.runtime.kafka.ClusterSetup;
import dev.isoline.runtime.settings.Settings;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.ListTopicsOptions;
import org.apache.kafka.common.TopicPartitionInfo;

/**
 * Three broker processes that hold every partition three times, and a registry that can go away.
 */
final class Rig implements AutoCloseable {
  private static final int REPLICAS = 3;
  private static final Map<String, String> IMPATIENT_BROKER =
      Map.of("broker.session.timeout.ms", "5000");
  private static final Map<String, String> IMPATIENT_TOPOLOGY =
      Map.of(
          "topology.streams.main.consumer.session.timeout.ms", "6000",
          "topology.streams.transaction.timeout.ms", "7000");

  private final List<BrokerConfig> configs;
  private final List<BrokerProcess> brokers = new ArrayList<>();
  private final int registryPort = Ports.free();
  private final Settings settings;
  private EmbeddedRegistry registry;

  /** An impatient rig gives up on a dead process sooner than the defaults do. */
  Rig(Path directory, boolean impatient) {
    configs =
        BrokerConfig.cluster(directory, REPLICAS).stream()
            .map(config -> config.with(impatient ? IMPATIENT_BROKER : Map.of()))
            .toList();
    settings =
        Settings.of(
                Map.of(
                    "bootstrap.servers",
                    configs.stream().map(BrokerConfig::address).collect(Collectors.joining(",")),
                    "schema.registry.url",
                    "http://" + Ports.LOOPBACK + ":" + registryPort,
                    "bootstrap.timeout",
                    "2m",
                    // Five JVMs on a small machine cannot afford ten replicated commits a second.
                    "topology.commit.interval",
                    "1s",
                    "topic.partitions",
                    "4"))
            .with(impatient ? IMPATIENT_TOPOLOGY : Map.of());
    configs.forEach(config -> brokers.add(new BrokerProcess(config, Program.LIGHT_JVM)));
  }

  void awaitBrokers() {
    brokers.forEach(BrokerProcess::awaitReady);
    await()
        .atMost(Program.PATIENCE)
        .ignoreException(ClusterException.class)
        .until(
            () -> {
              try (var connection = new Brokers(new Cluster(settings))) {
                return connection.count() == REPLICAS;
              }
            });
  }

  /** A set of topics of its own, in place. */
  Cluster cluster(String prefix) {
    return ClusterSetup.prepare(new Cluster(settings.with(Cluster.PREFIX, prefix)));
  }

  void startRegistry() {
    registry = new EmbeddedRegistry(new Cluster(settings), registryPort);
  }

  void stopRegistry() {
    if (registry != null) {
      registry.close();
      registry = null;
    }
  }

  /** Kills the broker that leads the topic's first partition, and returns its id. */
  int killLeaderOf(String topic) {
    int id;
    try (var connection = new Brokers(new Cluster(settings))) {
      id = partitions(connection, List.of(topic)).get(0).leader().id();
    }
    kill(brokers.get(id - 1));
    return id;
  }

  /** Returns when the broker has caught up, so that losing another is again safe. */
  void restartBroker(int id) {
    brokers.set(id - 1, new BrokerProcess(configs.get(id - 1), Program.LIGHT_JVM));
    brokers.get(id - 1).awaitReady();
    await()
        .atMost(Program.PATIENCE)
        .pollInterval(Duration.ofMillis(500))
        .ignoreException(ClusterException.class)
        .until(this::isFullyReplicated);
  }

  @Override
  public void close() {
    stopRegistry();
    brokers.forEach(Rig::kill);
  }

  private boolean isFullyReplicated() {
    try (var connection = new Brokers(new Cluster(settings))) {
      var everything = new ListTopicsOptions().listInternal(true);
      var topics = connection.await(connection.admin().listTopics(everything).names());
      return partitions(connection, List.copyOf(topics)).stream()
          .allMatch(partition -> partition.isr().size() == REPLICAS);
    }
  }

  private static List<TopicPartitionInfo> partitions(Brokers connection, List<String> topics) {
    return connection
        .await(connection.admin().describeTopics(topics).allTopicNames())
        .values()
        .stream()
        .flatMap(topic -> topic.partitions().stream())
        .toList();
  }

  private static void kill(BrokerProcess broker) {
    broker.process().destroyForcibly().onExit().join();
  }
}
