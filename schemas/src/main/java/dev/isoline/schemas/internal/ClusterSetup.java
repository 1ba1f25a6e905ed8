package dev.isoline.schemas.internal;

import dev.isoline.schemas.internal.registry.RestRegistry;
import java.util.List;

/** Brings a cluster to where the services can start, or says in one line why it cannot. */
public final class ClusterSetup {
  private ClusterSetup() {}

  /** Throws within about ten seconds unless both the brokers and the registry answer. */
  public static void requireReachable(Cluster cluster) {
    new Brokers(cluster).close();
    cluster.registry().ping();
  }

  /** Also creates missing topics and registers missing schemas, as far as the settings allow. */
  public static void prepare(Cluster cluster) {
    try (var brokers = new Brokers(cluster)) {
      cluster.registry().ping();
      if (cluster.settings().flag(TopicSetup.CREATE)) {
        new TopicSetup(cluster, brokers).createMissing();
      }
    }
    if (cluster.settings().flag(RestRegistry.AUTO_REGISTER)
        && cluster.registry() instanceof RestRegistry registry) {
      registerMissing(cluster, registry);
    }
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
    // With every id in hand, a service rides out a registry that goes away later.
    Topic.ALL.forEach(cluster::schemaId);
    return missing;
  }
}
