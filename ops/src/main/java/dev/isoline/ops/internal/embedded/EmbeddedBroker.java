package dev.isoline.ops.internal.embedded;

import dev.isoline.ops.internal.ExitStatus;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;

/** Kafka's own server, in this process. Its directory is formatted on first use and then kept. */
public final class EmbeddedBroker implements AutoCloseable {
  /** Any valid id will do, but all nodes of a cluster need the same. */
  private static final String CLUSTER_ID = "aXNvbGluZS1lbWJlZGRlZA";

  private final KafkaRaftServer server;

  /** Returns when the broker takes requests. See {@link BrokerConfig} for the properties. */
  public EmbeddedBroker(Map<String, String> properties) {
    String directory = Objects.requireNonNull(properties.get("log.dirs"));
    try {
      var config = new KafkaConfig(properties, false);
      if (!Files.exists(Path.of(directory, "meta.properties"))) {
        format(directory, config.nodeId());
      }
      server = new KafkaRaftServer(config, Time.SYSTEM);
      server.startup();
    } catch (Exception e) {
      Throwable reason = e;
      while (reason.getCause() != null) {
        reason = reason.getCause();
      }
      throw new IllegalStateException(
          "the broker in " + directory + " did not start: " + ExitStatus.oneLine(reason), e);
    }
  }

  @Override
  public void close() {
    server.shutdown();
    server.awaitShutdown();
  }

  private static void format(String directory, int nodeId) throws Exception {
    new Formatter()
        .setPrintStream(
            new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8))
        .setNodeId(nodeId)
        .setClusterId(CLUSTER_ID)
        .setControllerListenerName("CONTROLLER")
        .addDirectory(directory)
        .setMetadataLogDirectory(directory)
        .run();
  }
}
