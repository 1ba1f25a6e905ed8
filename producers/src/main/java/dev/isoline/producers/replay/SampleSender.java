package dev.isoline.producers.replay;

import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.kafka.ClusterException;
import dev.isoline.schemas.avro.SampleChunk;
import dev.isoline.schemas.topic.Topic;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/** Sends chunks without waiting for each. Once one is lost, the next call throws. */
public final class SampleSender implements ChunkSink {

  private static final Duration CLOSING_TIME = Duration.ofSeconds(5);

  private final Cluster cluster;
  private final String topic;
  private final Producer<String, byte[]> producer;
  private volatile @Nullable Exception failure;

  public SampleSender(Cluster cluster) {
    this.cluster = cluster;
    topic = cluster.name(Topic.SAMPLES);
    producer =
        cluster.producer(
            Map.of(
                ProducerConfig.BATCH_SIZE_CONFIG, 128 << 10, ProducerConfig.LINGER_MS_CONFIG, 20));
  }

  @Override
  public void send(String bed, SampleChunk chunk) {
    send(bed, chunk, List.of());
  }

  /** The topology copies the headers to the results that this chunk completes. */
  @SuppressWarnings("FutureReturnValueIgnored") // the callback keeps the failure
  public void send(String bed, SampleChunk chunk, List<Header> headers) {
    requireNoLoss();
    producer.send(
        new ProducerRecord<>(topic, null, bed, cluster.encode(Topic.SAMPLES, chunk), headers),
        (metadata, exception) -> {
          if (exception != null) {
            failure = exception;
          }
        });
  }

  /** Returns when the brokers have everything that was sent. */
  @Override
  public void flush() {
    producer.flush();
    requireNoLoss();
  }

  @Override
  public void close() {
    producer.close(CLOSING_TIME);
  }

  private void requireNoLoss() {
    Exception lost = failure;
    if (lost != null) {
      throw new ClusterException("Kafka did not take a chunk: " + lost.getMessage(), lost);
    }
  }
}
