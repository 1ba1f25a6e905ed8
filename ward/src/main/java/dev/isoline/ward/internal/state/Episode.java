package dev.isoline.ward.internal.state;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One problem: a stay's QT alerts that overlap in time, or one alert of another kind. An answer to
 * one of them covers those that are less grave, until the QT is 30 ms worse or a graver warning
 * sign comes.
 *
 * @param members by the time of their raising
 * @param answers to any of them, oldest first
 */
record Episode(List<AlertEntry> members, List<Given> answers) {

  private static final double WORSE_MILLIS = 30;

  record Given(AlertEntry to, Response response) {}

  /**
   * @param response the answer in force
   * @param askedAgainAt when an earlier answer stopped covering the alert
   */
  record Standing(@Nullable Response response, @Nullable Long askedAgainAt) {}

  /** The episodes of one stay's alerts. */
  static List<Episode> allIn(
      Collection<AlertEntry> alerts, Function<AlertEntry, List<Response>> responses) {
    List<List<AlertEntry>> groups = new ArrayList<>();
    List<AlertEntry> qt = List.of();
    Comparator<AlertEntry> order =
        Comparator.<AlertEntry>comparingLong(each -> each.raisedAt).thenComparing(each -> each.id);
    for (AlertEntry alert : alerts.stream().sorted(order).toList()) {
      if (!alert.kind().aboutQt()) {
        groups.add(List.of(alert));
        continue;
      }
      if (qt.stream().noneMatch(member -> member.openAt(alert.raisedAt))) {
        qt = new ArrayList<>();
        groups.add(qt);
      }
      qt.add(alert);
    }
    return groups.stream()
        .map(
            members ->
                new Episode(
                    members,
                    members.stream()
                        .flatMap(to -> responses.apply(to).stream().map(r -> new Given(to, r)))
                        .sorted(Comparator.comparingLong(given -> given.response.at()))
                        .toList()))
        .toList();
  }

  String id() {
    return members.get(0).id;
  }

  /** The gravest that is open, or the gravest of all once none is. */
  AlertEntry leading() {
    return Collections.min(
        members,
        Comparator.<AlertEntry, Boolean>comparing(each -> each.clearedAt != null)
            .thenComparingInt(each -> each.kind().rank()));
  }

  Standing standingOf(AlertEntry alert) {
    Response inForce = null;
    Long askedAgainAt = null;
    for (Given given : answers) {
      Response response = given.response;
      if (!covers(given, alert)) {
        askedAgainAt =
            inForce == null && response.at() < alert.raisedAt
                ? Long.valueOf(alert.raisedAt)
                : askedAgainAt;
      } else if (response.kind() == Response.Kind.REOPENED) {
        inForce = null;
        askedAgainAt = response.at();
      } else if (inForce == null || !holdsAgainst(inForce, response)) {
        inForce = response;
        askedAgainAt = null;
      }
    }
    long worseAt = inForce == null ? Long.MAX_VALUE : worseAfter(inForce);
    return worseAt < Long.MAX_VALUE && alert.openAt(worseAt)
        ? new Standing(null, worseAt)
        : new Standing(inForce, askedAgainAt);
  }

  /** An alert that is raised after the answer is covered only while the answered one lasts. */
  private static boolean covers(Given given, AlertEntry alert) {
    return given.to.equals(alert)
        || (given.to.kind().graverThan(alert.kind())
            && given.to.openAt(alert.raisedAt)
            && alert.openAt(given.response.at()));
  }

  /** Two wards may take two answers at once. A false mark is then not lost to a snooze. */
  private boolean holdsAgainst(Response earlier, Response later) {
    return earlier.kind() == Response.Kind.FALSE_ALARM
        && later.kind() != Response.Kind.FALSE_ALARM
        && worseAfter(earlier) > later.at();
  }

  private long worseAfter(Response response) {
    return members.stream()
        .filter(member -> member.kind().aboutQt())
        .flatMapToLong(member -> member.worseSince(response.at(), WORSE_MILLIS).stream())
        .min()
        .orElse(Long.MAX_VALUE);
  }
}
