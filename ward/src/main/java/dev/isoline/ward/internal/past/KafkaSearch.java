package dev.isoline.ward.internal.past;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.kafka.Received;
import dev.isoline.schemas.topic.Topic;
import dev.isoline.schemas.topic.UndecodableException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.utils.Utils;

/** Searches by the broker's time index, with a few consumers that are kept for the next search. */
public final class KafkaSearch implements TopicSearch, AutoCloseable {

  private static final int CONSUMERS = 4;
  private static final Duration PATIENCE = Duration.ofSeconds(8);
  private static final Duration POLL_TIME = Duration.ofMillis(50);

  /**
   * Results made from a backlog are stamped out of order among other beds' results. So the first
   * record that is too late does not end a search, but this many in a row do.
   */
  private static final int LATER_RECORDS = 3000;

  private final Cluster cluster;
  private final Semaphore places = new Semaphore(CONSUMERS, true);
  private final Deque<Consumer<String, byte[]>> idle = new ConcurrentLinkedDeque<>();

  public KafkaSearch(Cluster cluster) {
    this.cluster = cluster;
  }

  @Override
  public <V> List<Received<V>> between(
      Topic<V> topic, String key, long fromMillis, long toMillis, Predicate<V> wanted) {
    String name = cluster.name(topic);
    return withConsumer(
        consumer -> {
          int partitions = consumer.partitionsFor(name, PATIENCE).size();
          int hash = Utils.toPositive(Utils.murmur2(key.getBytes(UTF_8)));
          List<Received<V>> found = new ArrayList<>();
          // Only a device's own producer may have chosen another partition than the usual one.
          int tries = topic.equals(Topic.SAMPLES) ? partitions : Math.min(1, partitions);
          for (int i = 0; i < tries && found.isEmpty(); i++) {
            var partition = new TopicPartition(name, (hash % partitions + i) % partitions);
            var times = Map.of(partition, Math.max(0, fromMillis));
            OffsetAndTimestamp first = consumer.offsetsForTimes(times, PATIENCE).get(partition);
            if (first == null) {
              continue;
            }
            int[] later = {0};
            read(
                consumer,
                partition,
                first.offset(),
                record -> {
                  boolean own = key.equals(record.key());
                  if (record.timestamp() > toMillis) {
                    return !own && ++later[0] < LATER_RECORDS;
                  }
                  later[0] = 0;
                  if (own && record.timestamp() >= fromMillis) {
                    decoded(topic, record)
                        .filter(r -> wanted.test(r.value()))
                        .ifPresent(found::add);
                  }
                  return true;
                });
          }
          return found;
        });
  }

  @Override
  public <V> Optional<Received<V>> at(Topic<V> topic, long offset) {
    List<Received<V>> found = new ArrayList<>();
    return withConsumer(
        consumer -> {
          read(
              consumer,
              new TopicPartition(cluster.name(topic), 0),
              offset,
              record -> {
                decoded(topic, record).filter(r -> r.offset() == offset).ifPresent(found::add);
                return false;
              });
          return found.stream().findFirst();
        });
  }

  @Override
  public void close() {
    for (var consumer = idle.poll(); consumer != null; consumer = idle.poll()) {
      consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
  }

  /** Hands records over until the taker answers false or the partition ends. */
  private static void read(
      Consumer<String, byte[]> consumer,
      TopicPartition partition,
      long offset,
      Predicate<ConsumerRecord<String, byte[]>> taker) {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    consumer.assign(List.of(partition));
    consumer.seek(partition, offset);
    long end = consumer.endOffsets(List.of(partition), PATIENCE).getOrDefault(partition, 0L);
    while (consumer.position(partition, PATIENCE) < end) {
      if (System.nanoTime() > deadline) {
        throw new TimeoutException("reading " + partition + " took over " + PATIENCE);
      }
      for (ConsumerRecord<String, byte[]> record : consumer.poll(POLL_TIME)) {
        if (!taker.test(record)) {
          return;
        }
      }
    }
  }

  private <V> Optional<Received<V>> decoded(Topic<V> topic, ConsumerRecord<String, byte[]> record) {
    try {
      V value = cluster.decode(topic, record.value());
      return Optional.of(
          new Received<>(
              record.key(), value, record.partition(), record.offset(), record.timestamp()));
    } catch (UndecodableException e) {
      return Optional.empty(); // the topology has reported it on ecg.rejected
    }
  }

  private <T> T withConsumer(Function<Consumer<String, byte[]>, T> search) {
    try {
      if (!places.tryAcquire(PATIENCE.toMillis(), TimeUnit.MILLISECONDS)) {
        throw new TimeoutException("too many searches at once");
      }
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
    Consumer<String, byte[]> consumer = idle.poll();
    try {
      if (consumer == null) {
        consumer = cluster.consumer(Map.of(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, "10"));
      }
      return search.apply(consumer);
    } finally {
      if (consumer != null) {
        idle.push(consumer);
      }
      places.release();
    }
  }
}
