package dev.isoline.ops.internal.backup;

import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.kafka.Follower;
import dev.isoline.runtime.kafka.Start;
import dev.isoline.runtime.settings.SettingException;
import dev.isoline.runtime.stays.StayRecords;
import dev.isoline.schemas.avro.IntervalEvent;
import dev.isoline.schemas.avro.StayState;
import dev.isoline.schemas.topic.Topic;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Copies the signal that is still kept to other topics, for a topology there to measure again. */
public final class Reprocessing {
  /** How far back a stay's baseline is looked for among its windows. */
  private static final Duration LATELY = Duration.ofHours(1);

  private Reprocessing() {}

  /**
   * Each present stay goes along with its limits and baseline, but with none of its alerts. Returns
   * the number of chunks.
   */
  public static long copy(Cluster from, Cluster to) {
    var snapshot = new Snapshot(from);
    Map<String, IntervalEvent> latest = new HashMap<>();
    new Follower(from, "reprocess")
        .follow(
            Topic.INTERVALS,
            Start.at(Instant.now().minus(LATELY)),
            read -> latest.put(read.key(), read.value()))
        .readToEnd();
    List<Topic<?>> topics = List.of(Topic.MODELS, Topic.PARAMETERS, Topic.BEDS, Topic.SAMPLES);
    var chunks = new AtomicLong();
    try (var target = new Restore(to)) {
      target.requireStopped();
      if (target.ends(Topic.ALL).values().stream().anyMatch(end -> end > 0)) {
        throw new SettingException("the topics under that prefix hold records already");
      }
      target.withOwnTimestamps(
          topics,
          send -> {
            snapshot.read(Topic.MODELS, record -> send.accept(target.encoded(record)));
            snapshot.read(Topic.PARAMETERS, record -> send.accept(target.encoded(record)));
            for (StayState stay : snapshot.present()) {
              IntervalEvent window = latest.get(stay.getBed());
              boolean own =
                  window != null
                      && Objects.equals(window.getStayId(), StayRecords.idInResults(stay));
              StayState calm = StayState.newBuilder(stay).setOpenAlerts(List.of()).build();
              send.accept(
                  target.encoded(
                      Snapshot.handover(
                          calm,
                          command ->
                              command.setBaseline(
                                  window != null && own ? window.getBaseline() : null))));
            }
            new Follower(from, "reprocess")
                .followBytes(
                    from.name(Topic.SAMPLES),
                    chunk -> {
                      chunks.incrementAndGet();
                      send.accept(
                          new ProducerRecord<>(
                              to.name(Topic.SAMPLES),
                              null,
                              chunk.timestamp(),
                              chunk.key(),
                              chunk.value(),
                              chunk.headers()));
                    })
                .readToEnd();
          });
    }
    return chunks.get();
  }
}
