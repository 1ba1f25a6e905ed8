package dev.isoline.ops.internal.command;

import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.kafka.ClusterSetup;
import dev.isoline.runtime.settings.Settings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of every command that talks to a cluster. The defaults reach a running demo. */
public final class ClusterOptions {
  @Option(
      names = "--bootstrap",
      paramLabel = "HOSTS",
      description = "Kafka brokers, as host:port,... Default: 127.0.0.1:9092.")
  private @Nullable String bootstrap;

  @Option(
      names = "--registry",
      paramLabel = "URL",
      description = "The schema registry. Default: http://127.0.0.1:8081.")
  private @Nullable String registry;

  @Mixin private SettingOptions others = new SettingOptions();

  public Settings settings() {
    Settings settings = others.settings();
    if (bootstrap != null) {
      settings = settings.with(Cluster.BOOTSTRAP, bootstrap);
    }
    return registry == null ? settings : settings.with(Cluster.REGISTRY, registry);
  }

  /** For a command that only reads: the cluster, once its brokers and registry have answered. */
  public Cluster connect() {
    var cluster = new Cluster(settings());
    ClusterSetup.requireReachable(cluster);
    return cluster;
  }

  /** For a command that writes: the cluster, with its topics and schemas in place. */
  public Cluster prepare() {
    return ClusterSetup.prepare(new Cluster(settings()));
  }
}
