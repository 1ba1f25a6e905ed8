package dev.isoline.ward.internal.state;

import dev.isoline.ecg.Alert;
import dev.isoline.ecg.Window;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The open alerts, the recently cleared ones, and the answers to them. */
final class AlertBook {
  private static final int MAX_CLEARED = 5000;

  /** An answer and its alert are stamped by different clocks. */
  private static final long SKEW_MILLIS = 5000;

  /** One alert's changes, folded. */
  static final class Entry {
    final String id;
    String bed;
    final long raisedAt;
    String stayKey;
    Alert latest;
    Alert worst;
    @Nullable Measured evidence;
    @Nullable Long clearedAt;
    @Nullable String closedBy;
    long revision;

    private Entry(String id, String bed, String stayKey, Alert first, long arrivedAt) {
      this.id = id;
      this.bed = bed;
      this.stayKey = stayKey;
      raisedAt = arrivedAt - (first.timeMicros() - first.raisedMicros()) / 1000;
      latest = first;
      worst = first;
    }
  }

  private final Map<String, Entry> entries = new HashMap<>();
  private final Map<String, Response> responses = new HashMap<>();

  Entry accept(String id, String bed, String stayKey, Alert alert, long arrivedAt) {
    Entry entry = entries.get(id);
    // A recording that is replayed again raises its alerts under the same ids.
    if (entry == null || (entry.clearedAt != null && alert.state() == Alert.State.RAISED)) {
      entry = new Entry(id, bed, stayKey, alert, arrivedAt);
      entries.put(id, entry);
    }
    if (entry.evidence == null || alert.value() > entry.worst.value()) {
      Window window = alert.evidence();
      entry.evidence = window == null ? entry.evidence : new Measured(bed, window, arrivedAt);
    }
    if (alert.value() > entry.worst.value()) {
      entry.worst = alert.withoutEvidence();
    }
    if (entry.clearedAt == null) {
      entry.bed = bed;
      entry.latest = alert.withoutEvidence();
      entry.clearedAt = alert.state() == Alert.State.CLEARED ? Long.valueOf(arrivedAt) : null;
    }
    return entry;
  }

  /** The answer may be read before its alert. */
  void answer(String id, Response response) {
    responses.put(id, response);
  }

  @Nullable Response responseTo(Entry entry) {
    Response response = responses.get(entry.id);
    return response != null && response.at() >= entry.raisedAt - SKEW_MILLIS ? response : null;
  }

  Optional<Entry> find(String id) {
    return Optional.ofNullable(entries.get(id));
  }

  Collection<Entry> all() {
    return entries.values();
  }

  /** Forgets what cleared before one time, and answers from before another that have no alert. */
  void forget(long clearedBefore, long answeredBefore) {
    entries.values().removeIf(entry -> entry.clearedAt != null && entry.clearedAt < clearedBefore);
    List<Entry> surplus =
        entries.values().stream()
            .filter(entry -> entry.clearedAt != null)
            .sorted(Comparator.comparingLong(entry -> -entry.raisedAt))
            .skip(MAX_CLEARED)
            .toList();
    surplus.forEach(entry -> entries.remove(entry.id));
    responses
        .entrySet()
        .removeIf(each -> each.getValue().at() < answeredBefore && find(each.getKey()).isEmpty());
  }
}
