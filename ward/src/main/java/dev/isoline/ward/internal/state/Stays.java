package dev.isoline.ward.internal.state;

import dev.isoline.runtime.stays.StayRecords;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * The stays by key. Topics and partitions have no order among them, so a stay comes to be with
 * whichever record names it first.
 */
final class Stays {
  private static final int MAX_ENDED = 2000;

  private final Map<String, Stay> byKey = new HashMap<>();

  /** Keys appear in addresses, and a sender's command ids may hold a patient's identifier. */
  static String keyOf(String name) {
    return StayRecords.keyOf(name);
  }

  Stay get(String key) {
    return byKey.computeIfAbsent(key, Stay::new);
  }

  Optional<Stay> find(String key) {
    return Optional.ofNullable(byKey.get(key));
  }

  Collection<Stay> all() {
    return List.copyOf(byKey.values());
  }

  void remove(String key) {
    byKey.remove(key);
  }

  /** Of the stays that have ended, forgets those inactive since then, and the oldest of many. */
  void forget(Predicate<Stay> ended, long inactiveSince) {
    List<Stay> past =
        all().stream().filter(ended).sorted(Comparator.comparingLong(Stay::activeAt)).toList();
    long cut =
        past.size() > MAX_ENDED
            ? Math.max(inactiveSince, past.get(past.size() - MAX_ENDED).activeAt())
            : inactiveSince;
    byKey.values().removeIf(stay -> stay.activeAt() < cut && ended.test(stay));
  }
}
