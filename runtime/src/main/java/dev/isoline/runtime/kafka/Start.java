package dev.isoline.runtime.kafka;

import java.time.Instant;

/** Where a {@link Follower} begins to read a topic. */
public record Start(Instant time) {
  /** The oldest record that is still kept. */
  public static final Start BEGINNING = new Start(Instant.MIN);

  /** The first record to arrive after the follower has found the topic's end. */
  public static final Start END = new Start(Instant.MAX);

  /** The first record whose Kafka timestamp is not before {@code time}. */
  public static Start at(Instant time) {
    return new Start(time);
  }
}
