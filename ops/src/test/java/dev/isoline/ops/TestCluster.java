package dev.isoline.ops;

import dev.isoline.ops.internal.HealthServer;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.kafka.ClusterSetup;
import dev.isoline.runtime.settings.Settings;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * One broker and one registry for all tests of a JVM, and a fresh topic prefix for each caller.
 * They are embedded, or in containers with {@code -Pcontainers}.
 */
public final class TestCluster {
  /** Where a broker and a registry come from. */
  interface Provider extends AutoCloseable {
    String bootstrapServers();

    String registryUrl();

    @Override
    void close();
  }

  private static final AtomicInteger PREFIXES = new AtomicInteger();
  private static Provider provider;

  private TestCluster() {}

  /**
   * A cluster of the caller's own, with its topics (two partitions by bed) and schemas in place.
   */
  public static Cluster fresh() {
    return fresh(Map.of());
  }

  /** The same with further settings, which {@link Cluster#settings} gives back. */
  public static Cluster fresh(Map<String, String> settings) {
    return ClusterSetup.prepare(new Cluster(unprepared().with(settings)));
  }

  /** The settings of a prefix under which nothing exists yet. */
  public static Settings unprepared() {
    return Settings.of(
        Map.of(
            Cluster.BOOTSTRAP.key(),
            provider().bootstrapServers(),
            Cluster.REGISTRY.key(),
            provider().registryUrl(),
            Cluster.PREFIX.key(),
            "t" + PREFIXES.incrementAndGet() + ".",
            Cluster.PARTITIONS.key(),
            "2",
            Cluster.PATIENCE.key(),
            "2m",
            HealthServer.PORT.key(),
            "0"));
  }

  /** The flags that give a command these settings. */
  public static List<String> flags(Settings settings) {
    return settings.asMap().entrySet().stream().map(entry -> "--set=" + entry).toList();
  }

  private static synchronized Provider provider() {
    if (provider == null) {
      provider =
          Boolean.getBoolean("isoline.containers")
              ? new ContainerProvider()
              : new EmbeddedProvider();
      Runtime.getRuntime().addShutdownHook(new Thread(provider::close));
    }
    return provider;
  }
}
