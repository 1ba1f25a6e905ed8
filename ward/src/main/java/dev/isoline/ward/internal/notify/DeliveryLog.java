package dev.isoline.ward.internal.notify;

import dev.isoline.runtime.kafka.Publisher;
import dev.isoline.schemas.avro.DeliveryState;
import dev.isoline.schemas.topic.Topic;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/**
 * What one receiver has been told, by subject, kept on {@code ecg.deliveries}. A delivery is
 * written after it is made and nothing waits for the write, so a crash repeats a message and never
 * loses one.
 */
final class DeliveryLog {
  /** Nothing has been sent or tried. */
  private static final DeliveryState BLANK = new DeliveryState("", 0L, 0, 0L, "");

  /** The mark after which an alert never pages again. */
  static final String CLOSED = "cleared";

  private static final String START = "start";
  private static final long SAVING_PAUSE_MILLIS = 30_000;

  private final String keyPrefix;
  private final Publisher publisher;
  private final Map<String, DeliveryState> states = new ConcurrentHashMap<>();
  private final Set<String> unsaved = ConcurrentHashMap.newKeySet();
  private long savingResumesMillis;

  DeliveryLog(String receiver, Publisher publisher) {
    keyPrefix = receiver + "/";
    this.publisher = publisher;
  }

  /** Takes a record of the topic, or null for a tombstone, if it is this receiver's. */
  void restore(String key, @Nullable DeliveryState state) {
    if (key.startsWith(keyPrefix)) {
      String subject = key.substring(keyPrefix.length());
      states.compute(subject, (same, old) -> state);
      unsaved.remove(subject);
    }
  }

  DeliveryState of(String subject) {
    return states.getOrDefault(subject, BLANK);
  }

  List<String> subjects() {
    return List.copyOf(states.keySet());
  }

  /** When this receiver was first set up. */
  long startMillis(long now) {
    if (!states.containsKey(START)) {
      settle(START, "", now);
    }
    return of(START).getChangedMillis();
  }

  /** The same, for any thread: it changes nothing. */
  long startedMillis(long now) {
    return states.containsKey(START) ? of(START).getChangedMillis() : now;
  }

  /** The message with this mark needs no more sending. */
  void settle(String subject, String mark, long now) {
    put(subject, new DeliveryState(mark, now, 0, 0L, ""));
  }

  void failed(String subject, String error, long now) {
    DeliveryState old = of(subject);
    long since = old.getFailures() == 0 ? now : old.getFailingSinceMillis();
    put(subject, new DeliveryState(old.getTold(), now, old.getFailures() + 1, since, error));
  }

  void forget(BiPredicate<String, DeliveryState> obsolete) {
    for (String subject : subjects()) {
      if (!subject.equals(START) && obsolete.test(subject, of(subject))) {
        states.remove(subject);
        unsaved.add(subject);
      }
    }
  }

  /** Hands the changes to Kafka. What it does not take is handed over again later. */
  void save(long now) {
    if (now < savingResumesMillis) {
      return;
    }
    for (String subject : List.copyOf(unsaved)) {
      unsaved.remove(subject);
      DeliveryState state = states.get(subject);
      CompletableFuture<?> written =
          state == null
              ? publisher.delete(Topic.DELIVERIES, keyPrefix + subject)
              : publisher.send(Topic.DELIVERIES, keyPrefix + subject, state);
      var unused = written.whenComplete((place, failure) -> keepIfFailed(subject, failure));
      if (written.isCompletedExceptionally()) {
        // Kafka or the registry is away, and each try blocks the pages behind it.
        savingResumesMillis = now + SAVING_PAUSE_MILLIS;
        return;
      }
    }
  }

  private void keepIfFailed(String subject, @Nullable Throwable failure) {
    if (failure != null) {
      unsaved.add(subject);
    }
  }

  private void put(String subject, DeliveryState state) {
    states.put(subject, state);
    unsaved.add(subject);
  }
}
