package dev.isoline.runtime.kafka;

import java.time.Instant;
import java.util.Map;

/** Where a {@link Follower} begins to read a topic. */
public record Start(Instant time, Map<Integer, Long> offsets) {
  /** The oldest record that is still kept. */
  public static final Start BEGINNING = at(Instant.MIN);

  /** The first record to arrive after the follower has found the topic's end. */
  public static final Start END = at(Instant.MAX);

  /** The first record whose Kafka timestamp is not before {@code time}. */
  public static Start at(Instant time) {
    return new Start(time, Map.of());
  }

  /** The same, except in the partitions for which an offset is given. */
  public Start unlessAt(Map<Integer, Long> known) {
    return new Start(time, Map.copyOf(known));
  }
}
