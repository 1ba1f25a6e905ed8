package dev.isoline.ops.internal.embedded;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.isoline.runtime.kafka.Brokers;
import dev.isoline.runtime.kafka.Cluster;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.TopicConfig;
import org.jspecify.annotations.Nullable;

/** Stores the embedded registry's changes as JSON, in order, on a topic of their own. */
final class RegistryLog implements AutoCloseable {
  static final int FORMAT = 1;

  private static final String TOPIC = "_isoline.schemas";
  private static final ObjectMapper JSON = new ObjectMapper();

  /** A subject's next version, or its new compatibility level. No subject means the default. */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  record Change(int format, String subject, @Nullable String schema, @Nullable String level) {}

  private final List<Change> earlier;
  private final KafkaProducer<String, byte[]> producer;

  RegistryLog(Cluster cluster) {
    earlier = createIfMissing(cluster) ? List.of() : read(cluster);
    // A change applied twice changes nothing, and a producer id takes a new broker time to give.
    producer =
        cluster.producer(
            Map.of(
                ProducerConfig.LINGER_MS_CONFIG, "0",
                ProducerConfig.ENABLE_IDEMPOTENCE_CONFIG, "false"));
  }

  /** What the topic held when this was opened. */
  List<Change> earlier() {
    return earlier;
  }

  void append(Change change) {
    try {
      producer.send(new ProducerRecord<>(TOPIC, JSON.writeValueAsBytes(change))).get();
    } catch (IOException | ExecutionException e) {
      throw new IllegalStateException("the change could not be stored", e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("the registry is stopping", e);
    }
  }

  @Override
  public void close() {
    producer.close(Duration.ZERO);
  }

  static Change parse(byte[] json) {
    try {
      int format = JSON.readTree(json).path("format").asInt();
      if (format != FORMAT) {
        throw new IllegalStateException(
            "the stored schemas have format " + format + "; this release reads " + FORMAT);
      }
      return JSON.readValue(json, Change.class);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static boolean createIfMissing(Cluster cluster) {
    try (var brokers = new Brokers(cluster)) {
      if (brokers.await(brokers.admin().listTopics().names()).contains(TOPIC)) {
        return false;
      }
      NewTopic topic =
          new NewTopic(TOPIC, Optional.of(1), Optional.empty())
              .configs(Map.of(TopicConfig.RETENTION_MS_CONFIG, "-1"));
      brokers.await(brokers.admin().createTopics(List.of(topic)).all());
      return true;
    }
  }

  private static List<Change> read(Cluster cluster) {
    var partition = new TopicPartition(TOPIC, 0);
    var consumer = cluster.consumer(Map.of());
    try {
      consumer.assign(List.of(partition));
      long end = consumer.endOffsets(List.of(partition)).getOrDefault(partition, 0L);
      List<Change> changes = new ArrayList<>();
      while (consumer.position(partition) < end) {
        consumer.poll(Duration.ofMillis(200)).forEach(record -> changes.add(parse(record.value())));
      }
      return changes;
    } finally {
      consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
  }
}
