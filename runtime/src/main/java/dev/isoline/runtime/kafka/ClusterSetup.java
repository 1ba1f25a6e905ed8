package dev.isoline.runtime.kafka;

import dev.isoline.runtime.registry.RestRegistry;
import dev.isoline.runtime.settings.Settings;
import dev.isoline.schemas.topic.Topic;
import java.util.List;

/** Brings a cluster to where the services can start, or says in one line why it cannot. */
public final class ClusterSetup {
  private ClusterSetup() {}

  /** Throws within about ten seconds unless both the brokers and the registry answer. */
  public static void requireReachable(Cluster cluster) {
    new Brokers(cluster).close();
    cluster.registry().ping();
  }

  /**
   * Also creates missing topics and registers missing schemas, as far as the settings allow. In the
   * cluster that it returns {@code topic.replication} has a value, so that the changelogs are as
   * safe as the samples, whatever the brokers' own default is.
   */
  public static Cluster prepare(Cluster cluster) {
    int replicas;
    try (var brokers = new Brokers(cluster)) {
      cluster.registry().ping();
      var topics = new TopicSetup(cluster, brokers);
      if (cluster.settings().flag(Cluster.CREATE)) {
        topics.createMissing();
      }
      replicas = topics.replication();
    }
    if (cluster.settings().flag(RestRegistry.AUTO_REGISTER)
        && cluster.registry() instanceof RestRegistry registry) {
      registerMissing(cluster, registry);
    }
    // With every id in hand, a service rides out a registry that goes away later.
    Topic.ALL.forEach(cluster::schemaId);
    Settings settings = cluster.settings().with(Cluster.REPLICATION, Integer.toString(replicas));
    return new Cluster(settings, cluster.registry());
  }

  /** Registers each schema that its subject lacks, under the fullest compatibility level. */
  public static List<Topic<?>> registerMissing(Cluster cluster, RestRegistry registry) {
    List<Topic<?>> missing =
        Topic.ALL.stream()
            .filter(topic -> registry.lookUp(cluster.subject(topic), topic.schema()).isEmpty())
            .toList();
    for (Topic<?> topic : missing) {
      String subject = cluster.subject(topic);
      // Some registries know no level for a subject until it has a version.
      boolean exists = registry.hasSubject(subject);
      if (exists) {
        registry.requireFullCompatibility(subject);
      }
      registry.register(subject, topic.schema());
      if (!exists) {
        registry.requireFullCompatibility(subject);
      }
    }
    return missing;
  }
}
