package dev.isoline.ward.internal.notify;

import dev.isoline.schemas.avro.StayChange;
import dev.isoline.schemas.avro.StayChangeKind;
import dev.isoline.schemas.avro.StayState;
import dev.isoline.ward.internal.state.AlertCase;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;

/**
 * What a receiver sees as one alarm: an alert, or the QT alerts of one stay that overlap in time.
 *
 * @param members in the order of their raising
 * @param movesMillis when the patient went to another bed since the first of them
 */
record Problem(List<AlertCase> members, List<Long> movesMillis) {
  Problem(List<AlertCase> members) {
    this(members, List.of());
  }

  /** How a problem has changed since its first alert. */
  enum Turn {
    PRIORITY_ROSE,
    /** A graver kind of the same priority, or a value or sign much worse than was answered. */
    WORSE,
    PRIORITY_FELL,
    MOVED
  }

  /** A turn, at a time of the wall clock. */
  record Change(Turn turn, long atMillis) {}

  /**
   * Groups alerts into problems.
   *
   * @param told what the receiver was last told under an alert's own id. An alert never joins a
   *     problem after it was reported by itself, nor one whose end was reported
   */
  static List<Problem> group(List<AlertCase> alerts, Function<AlertCase, String> told) {
    List<List<AlertCase>> groups = new ArrayList<>();
    Map<String, List<AlertCase>> latestOfStay = new HashMap<>();
    var order =
        Comparator.comparingLong(AlertCase::raisedAt)
            .thenComparing(alert -> told.apply(alert).isEmpty())
            .thenComparingInt(AlertCase::rank);
    for (AlertCase alert : alerts.stream().sorted(order).toList()) {
      List<AlertCase> group = alert.kind().aboutQt() ? latestOfStay.get(alert.stay()) : null;
      if (group == null
          || openAt(group, alert.raisedAt()).isEmpty()
          || !told.apply(alert).isEmpty()
          || (alert.clearedAt() == null && told.apply(group.get(0)).equals(DeliveryLog.CLOSED))) {
        group = new ArrayList<>();
        groups.add(group);
      }
      group.add(alert);
      if (alert.kind().aboutQt()) {
        latestOfStay.put(alert.stay(), group);
      }
    }
    return groups.stream().map(Problem::new).toList();
  }

  /** With the moves of its stay. The last one counts once the alert shows the new bed. */
  Problem movedWith(StayState stay) {
    List<Long> moves =
        stay.getHistory().stream()
            .filter(change -> change.getKind() == StayChangeKind.TRANSFERRED)
            .map(StayChange::getAtMillis)
            .filter(millis -> millis >= raisedAt())
            .toList();
    boolean arrived = moves.isEmpty() || stay.getBed().equals(shown().bed());
    return new Problem(members, arrived ? moves : moves.subList(0, moves.size() - 1));
  }

  String id() {
    return members.get(0).id();
  }

  long raisedAt() {
    return members.get(0).raisedAt();
  }

  /** When it last began to need an answer. */
  long askedAt() {
    return Objects.requireNonNullElse(shown().askedAgainAt(), raisedAt());
  }

  /** The gravest alert that is open; when none is, the last to have cleared. */
  AlertCase shown() {
    return Collections.min(
        members,
        Comparator.comparingLong((AlertCase alert) -> -endOf(alert))
            .thenComparingInt(AlertCase::rank));
  }

  /** Oldest first. */
  List<Change> changes() {
    List<Change> changes = new ArrayList<>();
    for (int i = 0; i < members.size(); i++) {
      AlertCase alert = members.get(i);
      List<AlertCase> before = openAt(members.subList(0, i), alert.raisedAt());
      if (!before.isEmpty()
          && before.stream().allMatch(other -> alert.kind().graverThan(other.kind()))) {
        changes.add(
            new Change(
                outranks(alert, before) ? Turn.PRIORITY_ROSE : Turn.WORSE, alert.raisedAt()));
      }
      List<AlertCase> left = openAt(members, endOf(alert));
      if (!left.isEmpty() && outranks(alert, left)) {
        changes.add(new Change(Turn.PRIORITY_FELL, endOf(alert)));
      }
    }
    Long askedAgainAt = shown().askedAgainAt();
    if (askedAgainAt != null
        && changes.stream().noneMatch(change -> change.atMillis() == askedAgainAt)) {
      changes.add(new Change(Turn.WORSE, askedAgainAt));
    }
    movesMillis.forEach(millis -> changes.add(new Change(Turn.MOVED, millis)));
    changes.sort(Comparator.comparingLong(Change::atMillis));
    return changes;
  }

  private static boolean outranks(AlertCase alert, List<AlertCase> others) {
    return others.stream().allMatch(other -> alert.priority().compareTo(other.priority()) < 0);
  }

  private static List<AlertCase> openAt(List<AlertCase> alerts, long millis) {
    return alerts.stream()
        .filter(alert -> alert.raisedAt() <= millis && millis < endOf(alert))
        .toList();
  }

  private static long endOf(AlertCase alert) {
    return Objects.requireNonNullElse(alert.clearedAt(), Long.MAX_VALUE);
  }
}
