package dev.isoline.runtime.kafka;

import dev.isoline.schemas.topic.Topic;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.jspecify.annotations.Nullable;

/** Sends typed records. Safe for many threads; one key's records keep their order. */
public final class Publisher implements AutoCloseable {
  private static final Duration CLOSING_TIME = Duration.ofSeconds(10);

  private final Cluster cluster;
  private final Producer<String, byte[]> producer;

  public Publisher(Cluster cluster) {
    this(cluster, cluster.producer(Map.of()));
  }

  /** Takes over a producer: one with its own timeouts, say, or Kafka's {@code MockProducer}. */
  public Publisher(Cluster cluster, Producer<String, byte[]> producer) {
    this.cluster = cluster;
    this.producer = producer;
  }

  /**
   * Completes, on the producer's thread, when all replicas have the record. Every failure comes
   * through the future. The call blocks while the buffer is full or no broker has yet answered.
   */
  public <V> CompletableFuture<RecordMetadata> send(Topic<V> topic, String key, V value) {
    return sendBytes(topic, key, () -> cluster.encode(topic, value));
  }

  /** Removes a key from a compacted topic. */
  public CompletableFuture<RecordMetadata> delete(Topic<?> topic, String key) {
    return sendBytes(topic, key, () -> null);
  }

  /** Returns when every earlier send has completed, well or badly. */
  public void flush() {
    producer.flush();
  }

  @Override
  public void close() {
    producer.close(CLOSING_TIME);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // the callback reports the outcome
  private CompletableFuture<RecordMetadata> sendBytes(
      Topic<?> topic, String key, Supplier<byte @Nullable []> value) {
    var sent = new CompletableFuture<RecordMetadata>();
    try {
      producer.send(
          new ProducerRecord<>(cluster.name(topic), key, value.get()),
          (metadata, failure) -> {
            if (failure == null) {
              sent.complete(metadata);
            } else {
              sent.completeExceptionally(failure);
            }
          });
    } catch (RuntimeException e) {
      sent.completeExceptionally(e);
    }
    return sent;
  }
}
