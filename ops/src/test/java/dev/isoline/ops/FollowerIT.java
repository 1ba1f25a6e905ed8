package dev.isoline.ops;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.kafka.Follower;
import dev.isoline.runtime.kafka.Publisher;
import dev.isoline.runtime.kafka.Start;
import dev.isoline.schemas.avro.RejectedRecord;
import dev.isoline.schemas.registry.RegistryUnavailableException;
import dev.isoline.schemas.registry.SchemaRegistry;
import dev.isoline.schemas.topic.Topic;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.avro.Schema;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(180)
class FollowerIT {
  private final Cluster cluster = TestCluster.fresh();
  private final List<String> seen = new CopyOnWriteArrayList<>();

  @Test
  void startsAtTheBeginningAtATimeOrAtTheEnd() throws Exception {
    try (var producer = cluster.producer(Map.of())) {
      long now = System.currentTimeMillis();
      producer.send(record(now - 60_000, "old")).get();
      producer.send(record(now, "recent")).get();
      follower(cluster, Start.BEGINNING).readToEnd();
      follower(cluster, Start.at(Instant.ofEpochMilli(now - 1_000))).readToEnd();
      assertThat(seen).containsExactly("old", "recent", "recent");

      seen.clear();
      try (Follower live = follower(cluster, Start.END).start()) {
        live.whenCaughtUp().join();
        producer.send(record(now, "new")).get();
        live.sync().join();
        assertThat(seen).containsExactly("new");
        assertThat(live.inTouch()).isTrue();
      }
    }
  }

  @Test
  void passesOverAbortedUndecodableAndDeletedRecords() throws Exception {
    String topic = cluster.name(Topic.REJECTED);
    try (var producer = cluster.producer(Map.of("transactional.id", topic))) {
      producer.initTransactions();
      producer.beginTransaction();
      producer.send(record(null, "aborted")).get();
      producer.abortTransaction();
      producer.beginTransaction();
      producer.send(new ProducerRecord<>(topic, "junk", new byte[] {1})).get();
      producer.send(new ProducerRecord<>(topic, "gone", null)).get();
      producer.send(record(null, "good")).get();
      producer.commitTransaction();
    }

    try (Follower follower =
        follower(cluster, Start.BEGINNING)
            .onUndecodable((from, record) -> seen.add("skipped " + record.key()))
            .onDeleted(Topic.REJECTED, key -> seen.add("deleted " + key))) {
      follower.start();
      await().atMost(Program.PATIENCE).until(() -> seen.contains("good"));
    }

    assertThat(seen).containsExactly("skipped junk", "deleted gone", "good");
  }

  @Test
  void losesNothingWhileTheRegistryIsAway() {
    try (var publisher = new Publisher(cluster)) {
      publisher.send(Topic.REJECTED, "bed", value("first")).join();
      publisher.send(Topic.REJECTED, "bed", value("second")).join();
    }
    var refusals = new AtomicInteger(2);
    var shaky = new Cluster(cluster.settings(), new AwayAtFirst(cluster.registry(), refusals));

    assertThatThrownBy(() -> follower(shaky, Start.BEGINNING).readToEnd())
        .isInstanceOf(RegistryUnavailableException.class);
    try (Follower follower = follower(shaky, Start.BEGINNING).start()) {
      follower.whenCaughtUp().join();
    }

    assertThat(refusals).hasValueLessThanOrEqualTo(0);
    assertThat(seen).containsExactly("first", "second");
  }

  @Test
  void saysWhichTopicIsMissing() {
    var empty = new Cluster(TestCluster.unprepared());

    assertThatThrownBy(() -> follower(empty, Start.BEGINNING).readToEnd())
        .hasMessageContaining("ecg.rejected does not exist; run isoline topics");
  }

  private Follower follower(Cluster of, Start start) {
    return new Follower(of, "test")
        .follow(Topic.REJECTED, start, record -> seen.add(record.value().getReason()));
  }

  private ProducerRecord<String, byte[]> record(Long timestampMillis, String reason) {
    byte[] bytes = cluster.encode(Topic.REJECTED, value(reason));
    return new ProducerRecord<>(cluster.name(Topic.REJECTED), 0, timestampMillis, "bed", bytes);
  }

  private static RejectedRecord value(String reason) {
    return RejectedRecord.newBuilder().setPayload(ByteBuffer.allocate(0)).setReason(reason).build();
  }

  private record AwayAtFirst(SchemaRegistry real, AtomicInteger refusals)
      implements SchemaRegistry {
    @Override
    public int idOf(String subject, Schema schema) {
      return real.idOf(subject, schema);
    }

    @Override
    public Optional<Schema> schema(int id) {
      if (refusals.getAndDecrement() > 0) {
        throw new RegistryUnavailableException("away", null);
      }
      return real.schema(id);
    }

    @Override
    public void ping() {}
  }
}
