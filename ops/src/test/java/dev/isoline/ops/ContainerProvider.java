package dev.isoline.ops;

import java.time.Duration;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.containers.Network;
import org.testcontainers.containers.wait.strategy.Wait;
import org.testcontainers.kafka.KafkaContainer;

/** Kafka and Confluent Schema Registry in containers, of the images that the Compose file names. */
final class ContainerProvider implements TestCluster.Provider {
  static final String KAFKA_IMAGE = "apache/kafka:4.1.0";
  static final String REGISTRY_IMAGE = "confluentinc/cp-schema-registry:8.0.0";

  private static final String INSIDE = "kafka:19092";
  private static final int REGISTRY_PORT = 8081;

  private final Network network = Network.newNetwork();
  private final KafkaContainer kafka =
      new KafkaContainer(KAFKA_IMAGE)
          .withNetwork(network)
          .withListener(INSIDE)
          .withEnv("KAFKA_AUTO_CREATE_TOPICS_ENABLE", "false");
  private final GenericContainer<?> registry =
      new GenericContainer<>(REGISTRY_IMAGE)
          .withNetwork(network)
          .withExposedPorts(REGISTRY_PORT)
          .withEnv("SCHEMA_REGISTRY_HOST_NAME", "registry")
          .withEnv("SCHEMA_REGISTRY_LISTENERS", "http://0.0.0.0:" + REGISTRY_PORT)
          .withEnv("SCHEMA_REGISTRY_KAFKASTORE_BOOTSTRAP_SERVERS", "PLAINTEXT://" + INSIDE)
          .waitingFor(Wait.forHttp("/subjects").withStartupTimeout(Duration.ofMinutes(3)));

  ContainerProvider() {
    kafka.start();
    registry.start();
  }

  @Override
  public String bootstrapServers() {
    return kafka.getBootstrapServers();
  }

  @Override
  public String registryUrl() {
    return "http://" + registry.getHost() + ":" + registry.getMappedPort(REGISTRY_PORT);
  }

  @Override
  public void close() {
    registry.stop();
    kafka.stop();
    network.close();
  }
}
