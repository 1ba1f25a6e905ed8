package dev.isoline.access;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;

/** Allows each key a number of attempts in a period that starts with the first of them. */
final class Attempts {
  static final Duration PERIOD = Duration.ofMinutes(5);
  private static final int MAX_KEYS = 50_000;

  private record Count(Instant since, int attempts) {}

  private final Map<String, Count> counts = new LinkedHashMap<>();
  private final int allowed;
  private final Clock clock;

  Attempts(int allowed, Clock clock) {
    this.allowed = allowed;
    this.clock = clock;
  }

  /** Counts an attempt before it is judged, so that parallel guesses gain nothing. */
  synchronized boolean take(String key) {
    Instant now = clock.instant();
    var oldest = counts.values().iterator();
    while (oldest.hasNext()
        && (oldest.next().since().plus(PERIOD).isBefore(now) || counts.size() > MAX_KEYS)) {
      oldest.remove();
    }
    Count count = counts.getOrDefault(key, new Count(now, 0));
    if (count.attempts() >= allowed) {
      return false;
    }
    counts.put(key, new Count(count.since(), count.attempts() + 1));
    return true;
  }

  /** Takes back an attempt that succeeded. */
  synchronized void giveBack(String key) {
    counts.computeIfPresent(
        key, (k, old) -> old.attempts() > 1 ? new Count(old.since(), old.attempts() - 1) : null);
  }
}
