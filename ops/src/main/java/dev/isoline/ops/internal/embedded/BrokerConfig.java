package dev.isoline.ops.internal.embedded;

import static dev.isoline.ops.internal.Ports.LOOPBACK;

import dev.isoline.ops.internal.Ports;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The settings of one KRaft node that is both broker and controller, on loopback only.
 *
 * @param port where clients connect
 */
public record BrokerConfig(Path directory, int port, Map<String, String> properties) {
  private static final Map<String, String> SMALL_AND_QUICK =
      Map.ofEntries(
          Map.entry("process.roles", "broker,controller"),
          Map.entry("controller.listener.names", "CONTROLLER"),
          Map.entry("inter.broker.listener.name", "PLAINTEXT"),
          Map.entry("listener.security.protocol.map", "PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT"),
          Map.entry("auto.create.topics.enable", "false"),
          Map.entry("offsets.topic.num.partitions", "1"),
          Map.entry("transaction.state.log.num.partitions", "1"),
          // Until it is aborted, a dead instance's transaction hides all later results.
          Map.entry("transaction.abort.timed.out.transaction.cleanup.interval.ms", "1000"),
          Map.entry("group.initial.rebalance.delay.ms", "0"),
          Map.entry("group.coordinator.threads", "1"),
          Map.entry("broker.heartbeat.interval.ms", "500"),
          Map.entry("num.network.threads", "2"),
          Map.entry("num.io.threads", "2"),
          Map.entry("background.threads", "2"),
          Map.entry("log.cleaner.dedupe.buffer.size", "4194304"),
          Map.entry("log.segment.bytes", "134217728"));

  /** A cluster of one. */
  public static BrokerConfig single(Path directory, int port) {
    int controllerPort = Ports.free();
    return node(directory, 1, port, List.of(controllerPort))
        .with(Map.of("controlled.shutdown.enable", "false"));
  }

  /** A cluster on free ports whose internal topics are on every node. */
  public static List<BrokerConfig> cluster(Path directory, int size) {
    List<Integer> controllerPorts = IntStream.range(0, size).mapToObj(i -> Ports.free()).toList();
    return IntStream.rangeClosed(1, size)
        .mapToObj(id -> node(directory.resolve("broker-" + id), id, Ports.free(), controllerPorts))
        .toList();
  }

  public BrokerConfig with(Map<String, String> overrides) {
    Map<String, String> merged = new HashMap<>(properties);
    merged.putAll(overrides);
    return new BrokerConfig(directory, port, Map.copyOf(merged));
  }

  /** The value for {@code bootstrap.servers}. */
  public String address() {
    return LOOPBACK + ":" + port;
  }

  private static BrokerConfig node(Path directory, int id, int port, List<Integer> controllers) {
    String voters =
        IntStream.range(0, controllers.size())
            .mapToObj(index -> (index + 1) + "@" + LOOPBACK + ":" + controllers.get(index))
            .collect(Collectors.joining(","));
    String clients = "PLAINTEXT://" + LOOPBACK + ":" + port;
    String replicas = Integer.toString(controllers.size());
    String majority = Integer.toString(controllers.size() / 2 + 1);
    return new BrokerConfig(directory, port, SMALL_AND_QUICK)
        .with(
            Map.of(
                "node.id", Integer.toString(id),
                "log.dirs", directory.toAbsolutePath().toString(),
                "controller.quorum.voters", voters,
                "listeners", clients + ",CONTROLLER://" + LOOPBACK + ":" + controllers.get(id - 1),
                "advertised.listeners", clients,
                "default.replication.factor", replicas,
                "offsets.topic.replication.factor", replicas,
                "transaction.state.log.replication.factor", replicas,
                "min.insync.replicas", majority,
                "transaction.state.log.min.isr", majority));
  }
}
