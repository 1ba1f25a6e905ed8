package dev.isoline.ward.internal.state;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/** What the ward must be told besides alerts, until somebody says that they have seen it. */
final class NoticeBook {

  private static final int MAX_NOTICES = 1000;

  /** Partitions notice one outage at slightly different times. */
  private static final long SAME_OUTAGE_MILLIS = 60_000;

  /** A time in which nothing was monitored. */
  record Outage(long from, long to) {

    String text() {
      long seconds = (to - from) / 1000;
      return "Isoline was not monitoring for "
          + (seconds < 120 ? seconds + " s" : seconds / 60 + " min");
    }
  }

  private final NavigableMap<Long, Long> outages = new TreeMap<>();
  private final Map<String, WardNotice> notices = new HashMap<>();
  private final Map<String, Long> seenAt = new HashMap<>();

  void add(WardNotice notice) {
    notices.put(notice.id(), notice);
    if (notices.size() > MAX_NOTICES) {
      remove(Collections.min(notices.values(), Comparator.comparingLong(WardNotice::at)).id());
    }
  }

  void remove(String id) {
    notices.remove(id);
  }

  void removeOf(String stayKey) {
    notices.values().removeIf(notice -> notice.stay().equals(stayKey));
  }

  void interrupted(long from, long to) {
    outages.merge(from, to, Math::max);
  }

  void seen(String id, long at) {
    seenAt.merge(id, at, Math::max);
  }

  List<Outage> outages() {
    List<Outage> merged = new ArrayList<>();
    outages.forEach(
        (from, to) -> {
          Outage last = merged.isEmpty() ? null : merged.get(merged.size() - 1);
          if (last != null && from <= last.to + SAME_OUTAGE_MILLIS) {
            merged.set(merged.size() - 1, new Outage(last.from, Math.max(last.to, to)));
          } else {
            merged.add(new Outage(from, to));
          }
        });
    return merged;
  }

  /** Newest first. One that has happened again since it was seen is among them. */
  List<WardNotice> unseen() {
    Stream<WardNotice> ofOutages =
        outages().stream()
            .map(each -> new WardNotice("outage-" + each.from, each.to, each.text(), "", "", ""));
    return Stream.concat(notices.values().stream(), ofOutages)
        .filter(notice -> seenAt.getOrDefault(notice.id(), Long.MIN_VALUE) < notice.at())
        .sorted(Comparator.comparingLong(WardNotice::at).thenComparing(WardNotice::id).reversed())
        .toList();
  }

  void forget(long before) {
    outages.values().removeIf(to -> to < before);
    notices.values().removeIf(notice -> notice.at() < before);
    seenAt.values().removeIf(at -> at < before);
  }
}
