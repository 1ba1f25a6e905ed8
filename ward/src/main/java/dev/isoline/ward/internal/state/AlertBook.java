package dev.isoline.ward.internal.state;

import dev.isoline.ecg.Alert;
import dev.isoline.schemas.avro.AlertEvent;
import dev.isoline.schemas.mapping.BedIds;
import dev.isoline.schemas.mapping.Events;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** The open alerts, the recently cleared ones, and the answers to them. */
final class AlertBook {
  private static final int MAX_CLEARED = 5000;
  private static final int MAX_RESPONSES = 200;

  /** An answer and its alert are stamped by different clocks. */
  private static final long SKEW_MILLIS = 5000;

  private final Map<String, AlertEntry> entries = new HashMap<>();
  private final Map<String, List<Response>> responses = new HashMap<>();

  AlertEntry accept(AlertEvent event, String bed, String stayKey, long arrivedAt) {
    Alert alert = Events.fromAvro(event);
    AlertEntry entry = entries.get(event.getId());
    // A recording that is replayed again raises its alerts under the same ids.
    if (entry == null || (entry.clearedAt != null && alert.state() == Alert.State.RAISED)) {
      long raisedAt = arrivedAt - (alert.timeMicros() - alert.raisedMicros()) / 1000;
      entry = new AlertEntry(event.getId(), bed, stayKey, alert, raisedAt);
      entries.put(entry.id, entry);
    }
    entry.accept(bed, alert, event.getClosedBy(), arrivedAt);
    return entry;
  }

  /** The answer may be read before its alert, and before an earlier answer from another bed. */
  void answer(String id, Response response) {
    List<Response> given = responses.computeIfAbsent(id, first -> new ArrayList<>());
    given.add(response);
    given.sort(Comparator.comparingLong(Response::at));
    if (given.size() > MAX_RESPONSES) {
      given.remove(0);
    }
  }

  Optional<AlertEntry> find(String id) {
    return Optional.ofNullable(entries.get(id));
  }

  Collection<AlertEntry> all() {
    return entries.values();
  }

  /** The episodes of the stays whose keys pass the test. */
  List<Episode> episodes(Predicate<String> stayKeys) {
    return entries.values().stream()
        .filter(entry -> stayKeys.test(entry.stayKey))
        .collect(Collectors.groupingBy(entry -> entry.stayKey))
        .values()
        .stream()
        .flatMap(ofStay -> Episode.allIn(ofStay, this::responsesTo).stream())
        .toList();
  }

  /** Forgets what ended before one time, and answers from before another that have no alert. */
  void forget(long clearedBefore, long answeredBefore) {
    List<Episode> ended =
        episodes(any -> true).stream()
            .filter(episode -> episode.leading().clearedAt != null)
            .sorted(Comparator.comparingLong(episode -> -episode.members().get(0).raisedAt))
            .toList();
    int held = 0;
    for (Episode episode : ended) {
      boolean recent = episode.members().stream().anyMatch(entry -> entry.openAt(clearedBefore));
      boolean counted = recent && !episode.leading().bed.equals(BedIds.CANARY);
      held += counted ? episode.members().size() : 0;
      if (!recent || held > MAX_CLEARED) {
        episode.members().forEach(entry -> entries.remove(entry.id));
      }
    }
    responses
        .entrySet()
        .removeIf(
            each ->
                !entries.containsKey(each.getKey())
                    && each.getValue().stream().allMatch(given -> given.at() < answeredBefore));
  }

  private List<Response> responsesTo(AlertEntry entry) {
    return responses.getOrDefault(entry.id, List.of()).stream()
        .filter(response -> response.at() >= entry.raisedAt - SKEW_MILLIS)
        .toList();
  }
}
