package dev.isoline.ops.internal.embedded;

import dev.isoline.ops.internal.Closer;
import dev.isoline.ops.internal.Ports;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.kafka.ClusterSetup;
import dev.isoline.runtime.settings.Setting;
import dev.isoline.runtime.settings.Settings;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A broker and a registry with Isoline's topics and schemas in place, ready for the services. */
public final class EmbeddedStack implements AutoCloseable {
  public static final Setting BROKER_PORT =
      new Setting(
          "embedded.broker.port", "", "Port of the demo's broker. Default: 9092 if it is free.");
  public static final Setting REGISTRY_PORT =
      new Setting(
          "embedded.registry.port",
          "",
          "Port of the demo's registry. Default: 8081 if it is free.");
  public static final List<Setting> SETTINGS = List.of(BROKER_PORT, REGISTRY_PORT);

  private static final int USUAL_BROKER_PORT = 9092;
  private static final int USUAL_REGISTRY_PORT = 8081;

  private final Closer parts = new Closer();
  private final Path directory;
  private final Cluster cluster;
  private @Nullable BrokerProcess brokerProcess;

  private EmbeddedStack(DataDirectory data, Settings given, @Nullable List<String> brokerJvm) {
    directory = parts.add(data).path();
    try {
      int registryPort = port(given, REGISTRY_PORT);
      var broker = BrokerConfig.single(directory.resolve("kafka"), port(given, BROKER_PORT));
      if (brokerJvm == null) {
        parts.add(new EmbeddedBroker(broker.properties()));
      } else {
        brokerProcess = parts.add(new BrokerProcess(broker, brokerJvm)).awaitReady();
      }
      Settings settings =
          given
              .withDefaults(Map.of(Cluster.PARTITIONS.key(), "2", Cluster.PATIENCE.key(), "2m"))
              .with(Cluster.BOOTSTRAP, broker.address());
      var registry = parts.add(new EmbeddedRegistry(new Cluster(settings), registryPort));
      cluster = ClusterSetup.prepare(new Cluster(settings.with(Cluster.REGISTRY, registry.url())));
    } catch (RuntimeException e) {
      parts.close();
      throw e;
    }
  }

  /** On free ports, in a folder that is deleted on closing. */
  public static EmbeddedStack temporary(Settings settings) {
    return new EmbeddedStack(DataDirectory.temporary(), settings, null);
  }

  /** Like {@link #temporary}, with the broker in a JVM of its own that gets these options. */
  public static EmbeddedStack withBrokerProcess(Settings settings, List<String> jvmOptions) {
    return new EmbeddedStack(DataDirectory.temporary(), settings, jvmOptions);
  }

  /**
   * On the ports where the other commands look by default, or on free ones when either of those is
   * taken. With a directory, everything in it is kept for the next start.
   */
  public static EmbeddedStack forDemo(Settings settings, @Nullable Path directory) {
    DataDirectory data =
        directory == null ? DataDirectory.temporary() : DataDirectory.kept(directory);
    Map<String, String> usual =
        (settings.isGiven(BROKER_PORT) || Ports.isFree(USUAL_BROKER_PORT))
                && (settings.isGiven(REGISTRY_PORT) || Ports.isFree(USUAL_REGISTRY_PORT))
            ? Map.of(
                BROKER_PORT.key(), Integer.toString(USUAL_BROKER_PORT),
                REGISTRY_PORT.key(), Integer.toString(USUAL_REGISTRY_PORT))
            : Map.of();
    return new EmbeddedStack(data, settings.withDefaults(usual), null);
  }

  public Cluster cluster() {
    return cluster;
  }

  /** The settings it was given, with the addresses of its broker and registry. */
  public Settings settings() {
    return cluster.settings();
  }

  /** Its folder. Only {@code kafka} in it is taken; services may keep their state beside that. */
  public Path directory() {
    return directory;
  }

  /** The flags that bring another command here; none when that is where it looks by default. */
  public List<String> flags() {
    String bootstrap = settings().text(Cluster.BOOTSTRAP);
    String registry = settings().text(Cluster.REGISTRY);
    boolean usual =
        bootstrap.equals(Cluster.BOOTSTRAP.defaultValue())
            && registry.equals(Cluster.REGISTRY.defaultValue());
    return usual ? List.of() : List.of("--bootstrap", bootstrap, "--registry", registry);
  }

  public Optional<BrokerProcess> brokerProcess() {
    return Optional.ofNullable(brokerProcess);
  }

  @Override
  public void close() {
    parts.close();
  }

  private static int port(Settings settings, Setting setting) {
    int port = settings.optional(setting).isPresent() ? settings.integer(setting, 0, 65_535) : 0;
    if (port == 0) {
      return Ports.free();
    }
    if (!Ports.isFree(port)) {
      throw new IllegalStateException(
          "port " + port + " is in use; choose another with --set " + setting.key() + "=PORT");
    }
    return port;
  }
}
