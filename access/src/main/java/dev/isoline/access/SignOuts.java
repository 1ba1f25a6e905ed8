package dev.isoline.access;

import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.kafka.Follower;
import dev.isoline.runtime.kafka.Start;
import dev.isoline.schemas.topic.Topic;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The ids of the sessions that were signed out and have not yet expired. Every sign-out is in
 * {@code ecg.audit}, where a restarted server and the other instances read it.
 */
final class SignOuts implements AutoCloseable {
  private static final long WAIT_SECONDS = 10;

  private final Duration sessionLife;
  private final Clock clock;
  private final Map<String, Instant> keptUntil = new ConcurrentHashMap<>();
  private volatile @Nullable Follower follower;

  SignOuts(Duration sessionLife, Clock clock) {
    this.sessionLife = sessionLife;
    this.clock = clock;
  }

  void follow(Cluster cluster) {
    follower =
        new Follower(cluster, "sign-outs")
            .follow(
                Topic.AUDIT,
                Start.at(clock.instant().minus(sessionLife)),
                read -> {
                  if (read.value().getAction().equals(AccessEvent.Kind.SIGNED_OUT.action())) {
                    add(read.value().getDetails().getOrDefault("detail", ""));
                  }
                })
            .start();
  }

  void add(String id) {
    Instant now = clock.instant();
    keptUntil.values().removeIf(now::isAfter);
    if (!id.isEmpty()) {
      keptUntil.put(id, now.plus(sessionLife));
    }
  }

  boolean contains(String id) {
    return keptUntil.containsKey(id);
  }

  /** No cookie is believed until the sign-outs from before this server's start have been read. */
  void awaitEarlier() {
    Follower reading = follower;
    if (reading != null && !reading.caughtUp()) {
      try {
        reading.whenCaughtUp().orTimeout(WAIT_SECONDS, TimeUnit.SECONDS).join();
      } catch (CompletionException e) {
        throw new Refusal(503, "sessions cannot be checked until Kafka answers; try again");
      }
    }
  }

  @Override
  public void close() {
    Follower reading = follower;
    if (reading != null) {
      reading.close();
    }
  }
}
