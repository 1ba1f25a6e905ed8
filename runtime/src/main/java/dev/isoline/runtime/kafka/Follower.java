package dev.isoline.runtime.kafka;

import dev.isoline.schemas.registry.RegistryUnavailableException;
import dev.isoline.schemas.topic.SchemaIdHeader;
import dev.isoline.schemas.topic.Topic;
import dev.isoline.schemas.topic.UndecodableException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads the committed records of whole topics, with no consumer group, and hands each to its
 * topic's handler on one thread, in order within a partition. Declare the topics, then either
 * {@link #start} it or {@link #readToEnd} once.
 *
 * <p>A record that cannot be decoded is skipped with a warning. A started follower waits out a
 * broker or registry that is down, and loses nothing by it.
 */
public final class Follower implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Follower.class);
  private static final Duration POLL_TIME = Duration.ofMillis(100);
  private static final Duration RETRY_PAUSE = Duration.ofSeconds(1);
  private static final Duration PROBE_INTERVAL = Duration.ofSeconds(5);
  private static final Duration LONGEST_SILENCE = Duration.ofSeconds(15);
  private static final Map<String, String> CONSUMER_SETTINGS =
      Map.of(
          ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, "100",
          ConsumerConfig.MAX_POLL_RECORDS_CONFIG, "2000",
          ConsumerConfig.METADATA_MAX_AGE_CONFIG, "30000");

  private record Goal(Map<TopicPartition, Long> ends, CompletableFuture<Void> reached) {}

  private final Cluster cluster;
  private final Thread thread;
  private final Map<String, Start> starts = new HashMap<>();
  private final Map<String, Consumer<ConsumerRecord<String, byte[]>>> handlers = new HashMap<>();
  private final Map<String, Consumer<String>> deletionHandlers = new HashMap<>();
  private final Set<String> raw = new HashSet<>();
  private final Queue<ConsumerRecord<String, byte[]>> undelivered = new ArrayDeque<>();
  private final Queue<CompletableFuture<Void>> requests = new ConcurrentLinkedQueue<>();
  private final List<Goal> goals = new ArrayList<>();
  private final CompletableFuture<Void> caughtUp = sync();
  private BiConsumer<Topic<?>, Received<byte[]>> undecodableHandler = (topic, record) -> {};
  private volatile long lastContactNanos = System.nanoTime() - LONGEST_SILENCE.toNanos();
  private volatile boolean closed;

  /** The name is for the thread and the log. */
  public Follower(Cluster cluster, String name) {
    this.cluster = cluster;
    thread = new Thread(this::run, "follower-" + name);
    thread.setDaemon(true);
  }

  public <V> Follower follow(Topic<V> topic, Start start, Consumer<Received<V>> handler) {
    starts.put(cluster.name(topic), start);
    handlers.put(cluster.name(topic), record -> decodeFor(handler, topic, record));
    return this;
  }

  /** Follows a topic of any name from its beginning, and hands over its records as they are. */
  public Follower followBytes(String name, Consumer<ConsumerRecord<String, byte[]>> handler) {
    starts.put(name, Start.BEGINNING);
    handlers.put(name, handler);
    raw.add(name);
    return this;
  }

  /** Is told the key of each tombstone on a followed topic. They are otherwise passed over. */
  public Follower onDeleted(Topic<?> topic, Consumer<String> handler) {
    deletionHandlers.put(cluster.name(topic), handler);
    return this;
  }

  /** Is given each record that is skipped because it cannot be decoded. */
  public Follower onUndecodable(BiConsumer<Topic<?>, Received<byte[]>> handler) {
    undecodableHandler = handler;
    return this;
  }

  /** Follows on a thread of its own until closed. A handler that throws loses only that record. */
  public Follower start() {
    thread.start();
    return this;
  }

  /**
   * Reads, on the caller's thread, at least what the topics hold now. Unlike a started follower it
   * throws when a handler does, or when the broker or the registry does not answer.
   */
  public void readToEnd() {
    KafkaConsumer<String, byte[]> consumer = cluster.consumer(CONSUMER_SETTINGS);
    try {
      var positions = new Positions(consumer, starts);
      positions.assign();
      Map<TopicPartition, Long> ends = positions.ends();
      while (!positions.reached(ends)) {
        var records = consumer.poll(PROBE_INTERVAL.dividedBy(10));
        records.forEach(this::deliver);
        if (records.isEmpty() && !positions.reached(ends)) {
          positions.ends(); // throws when the brokers have gone
        }
      }
    } finally {
      consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
  }

  /** Whether everything that the topics held at the start has been handed over. */
  public boolean caughtUp() {
    return caughtUp.isDone() && !caughtUp.isCompletedExceptionally();
  }

  /** Completes, on the follower's thread, when {@link #caughtUp} turns true. */
  public CompletableFuture<Void> whenCaughtUp() {
    return caughtUp.copy();
  }

  /** Completes when everything committed before this call has been handed over. */
  public CompletableFuture<Void> sync() {
    var reached = new CompletableFuture<Void>();
    requests.add(reached);
    if (closed) {
      reached.cancel(false);
    }
    return reached;
  }

  /** Whether records have flowed, or the brokers answered, in the last 15 seconds. */
  public boolean inTouch() {
    return System.nanoTime() - lastContactNanos < LONGEST_SILENCE.toNanos();
  }

  /** False once the thread has died without being closed. */
  public boolean live() {
    return closed || thread.getState() != Thread.State.TERMINATED;
  }

  @Override
  public void close() {
    closed = true;
    if (thread.equals(Thread.currentThread())) {
      return;
    }
    try {
      // The interrupt is for a thread that waits on a dead broker, not for a handler at work.
      thread.join(POLL_TIME.multipliedBy(10).toMillis());
      thread.interrupt();
      thread.join(LONGEST_SILENCE.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void run() {
    KafkaConsumer<String, byte[]> consumer = null;
    Positions positions = null;
    long probedNanos = System.nanoTime();
    boolean failing = false;
    try {
      while (!closed) {
        try {
          if (consumer == null || positions == null) {
            consumer = cluster.consumer(CONSUMER_SETTINGS);
            positions = new Positions(consumer, starts);
          }
          deliverWaiting();
          // A probe blocks while any partition is offline; the others are read between probes.
          boolean due = System.nanoTime() - probedNanos > PROBE_INTERVAL.toNanos();
          if (due || !positions.started() || (!failing && !requests.isEmpty())) {
            try {
              probe(positions);
            } finally {
              probedNanos = System.nanoTime();
            }
            failing = false;
          }
          completeGoals(positions);
          consumer.poll(POLL_TIME).forEach(undelivered::add);
        } catch (InterruptException closing) {
          return;
        } catch (KafkaException | RegistryUnavailableException e) {
          if (!failing) {
            LOG.warn("{} waits and tries again: {}", thread.getName(), e.getMessage());
          }
          failing = true;
          Thread.sleep(RETRY_PAUSE.toMillis());
        }
      }
    } catch (InterruptedException closing) {
      // Only close() interrupts this thread.
    } finally {
      requests.forEach(request -> request.cancel(false));
      goals.forEach(goal -> goal.reached().cancel(false));
      Thread.interrupted(); // a consumer cannot be closed with the flag set
      if (consumer != null) {
        consumer.close(CloseOptions.timeout(Duration.ZERO));
      }
    }
  }

  private void probe(Positions positions) {
    int asked = requests.size();
    positions.assign();
    if (asked == 0 && System.nanoTime() - lastContactNanos < PROBE_INTERVAL.toNanos()) {
      return;
    }
    Map<TopicPartition, Long> ends = positions.ends();
    lastContactNanos = System.nanoTime();
    for (int i = 0; i < asked; i++) {
      goals.add(new Goal(ends, requests.remove()));
    }
  }

  private void completeGoals(Positions positions) {
    while (!goals.isEmpty() && positions.reached(goals.get(0).ends())) {
      goals.remove(0).reached().complete(null);
    }
  }

  /** A record stays at the head of the queue for as long as the registry is away. */
  private void deliverWaiting() {
    while (!undelivered.isEmpty() && !closed) {
      ConsumerRecord<String, byte[]> record = undelivered.element();
      try {
        deliver(record);
      } catch (RegistryUnavailableException e) {
        throw e;
      } catch (RuntimeException e) {
        LOG.error("{} could not use {}", thread.getName(), place(record), e);
      }
      undelivered.remove();
      lastContactNanos = System.nanoTime();
    }
  }

  private void deliver(ConsumerRecord<String, byte[]> record) {
    if (record.value() == null && !raw.contains(record.topic())) {
      deletionHandlers.getOrDefault(record.topic(), key -> {}).accept(key(record));
    } else {
      Objects.requireNonNull(handlers.get(record.topic())).accept(record);
    }
  }

  private <V> void decodeFor(
      Consumer<Received<V>> handler, Topic<V> topic, ConsumerRecord<String, byte[]> record) {
    V value;
    try {
      value = cluster.decode(topic, SchemaIdHeader.join(record.headers(), record.value()));
    } catch (UndecodableException e) {
      // The topology reports bad samples on ecg.rejected, and a faulty device sends many.
      if (!topic.equals(Topic.SAMPLES)) {
        LOG.warn("Skipped {}: {}", place(record), e.getMessage());
      }
      undecodableHandler.accept(topic, received(record, record.value()));
      return;
    }
    handler.accept(received(record, value));
  }

  private static <V> Received<V> received(ConsumerRecord<String, byte[]> record, V value) {
    return new Received<>(
        key(record), value, record.partition(), record.offset(), record.timestamp());
  }

  private static String key(ConsumerRecord<String, byte[]> record) {
    return Objects.requireNonNullElse(record.key(), "");
  }

  private static String place(ConsumerRecord<String, byte[]> record) {
    return record.topic() + "-" + record.partition() + " offset " + record.offset();
  }
}
