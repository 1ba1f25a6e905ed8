package dev.isoline.topology.internal.runtime;

import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.schemas.topic.Topic;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.ListConsumerGroupOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Compares the ends of {@code ecg.samples} with what the group has committed. */
public final class GroupProgress implements ListeningClock, AutoCloseable {

  public static final Duration PERIOD = Duration.ofSeconds(1);

  private static final Logger LOG = LoggerFactory.getLogger(GroupProgress.class);
  private static final int TIMEOUT_MILLIS = 3000;
  private static final Duration OUT_OF_TOUCH = Duration.ofSeconds(15);

  private final Admin admin;
  private final String topic;
  private final String group;
  private final Map<Integer, PartitionClock> clocks = new ConcurrentHashMap<>();
  private volatile int partitions;
  private volatile long answeredNanos = System.nanoTime() - OUT_OF_TOUCH.toNanos();
  private boolean warned;

  public GroupProgress(Cluster cluster, String group, MeterRegistry meters) {
    this.group = group;
    admin = cluster.admin();
    topic = cluster.name(Topic.SAMPLES);
    Gauge.builder("isoline.topology.lag", this, GroupProgress::lag)
        .baseUnit("records")
        .description("Chunks that no instance has processed yet")
        .register(meters);
  }

  /** Asks the brokers once. The clock of a partition that gives no answer stands still. */
  public void probe() {
    try {
      observe();
      answeredNanos = System.nanoTime();
      warned = false;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (ExecutionException | KafkaException e) {
      if (!warned && partitions > 0 && !inTouch()) {
        LOG.warn("Silent beds go unnoticed while Kafka does not answer: {}", e.getMessage());
        warned = true;
      }
    }
  }

  /** Whether every partition has answered lately. */
  public boolean inTouch() {
    return System.nanoTime() - answeredNanos < OUT_OF_TOUCH.toNanos();
  }

  @Override
  public long nowMillis(int partition) {
    return clock(partition).nowMillis();
  }

  @Override
  public long processedMillis(int partition) {
    return clock(partition).processedMillis();
  }

  @Override
  public int partitions() {
    return partitions;
  }

  @Override
  public void close() {
    admin.close(Duration.ZERO);
  }

  private void observe() throws InterruptedException, ExecutionException {
    if (partitions == 0) {
      var options = new DescribeTopicsOptions().timeoutMs(TIMEOUT_MILLIS);
      var described = admin.describeTopics(List.of(topic), options).allTopicNames().get();
      partitions = described.values().iterator().next().partitions().size();
    }
    Map<TopicPartition, OffsetSpec> wanted = new HashMap<>();
    for (int partition = 0; partition < partitions; partition++) {
      wanted.put(new TopicPartition(topic, partition), OffsetSpec.latest());
    }
    long askedMillis = TimeUnit.NANOSECONDS.toMillis(System.nanoTime());
    var ends =
        admin.listOffsets(
            wanted,
            new ListOffsetsOptions(IsolationLevel.READ_COMMITTED).timeoutMs(TIMEOUT_MILLIS));
    Map<TopicPartition, OffsetAndMetadata> committed =
        admin
            .listConsumerGroupOffsets(
                group, new ListConsumerGroupOffsetsOptions().timeoutMs(TIMEOUT_MILLIS))
            .partitionsToOffsetAndMetadata()
            .get();
    ExecutionException failure = null;
    for (TopicPartition partition : wanted.keySet()) {
      OffsetAndMetadata done = committed.get(partition);
      try {
        long end = ends.partitionResult(partition).get().offset();
        clock(partition.partition()).observe(askedMillis, end, done == null ? 0 : done.offset());
      } catch (ExecutionException e) {
        failure = e;
      }
    }
    if (failure != null) {
      throw failure;
    }
  }

  private PartitionClock clock(int partition) {
    return clocks.computeIfAbsent(partition, unused -> new PartitionClock());
  }

  private double lag() {
    return (double) clocks.values().stream().mapToLong(PartitionClock::lag).sum();
  }
}
