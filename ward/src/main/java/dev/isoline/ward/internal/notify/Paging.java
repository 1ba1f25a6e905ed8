package dev.isoline.ward.internal.notify;

import dev.isoline.schemas.avro.DeliveryState;
import dev.isoline.ward.internal.notify.Notice.Event;
import dev.isoline.ward.internal.notify.Notice.OfAlert;
import dev.isoline.ward.internal.state.AlertCase;
import dev.isoline.ward.internal.state.Response;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * Decides what a receiver is owed about an alert. It compares how the alert stands with what the
 * receiver was last told, so it does not matter how often or how late the topics are read.
 *
 * @param escalateAfter present for a receiver that hears only of alerts unanswered for this long
 * @param startMillis when the receiver was first set up
 * @param measuredNow whether a bed's results are arriving in real time
 */
record Paging(Optional<Duration> escalateAfter, long startMillis, Predicate<String> measuredNow) {
  /** The mark after which an alert never pages again. */
  static final String CLOSED = Event.CLEARED.label();

  /** An alert that nobody has tried to send for this long is history, unless it is still open. */
  static final Duration NEWS = Duration.ofHours(1);

  Optional<OfAlert> due(AlertCase alert, DeliveryState state, long now) {
    String told = state.getTold();
    if (told.equals(CLOSED)) {
      return Optional.empty();
    }
    if (!told.isEmpty()) {
      return standing(alert, now).filter(notice -> !notice.mark().equals(told));
    }
    // After a failed attempt the receiver may have the message all the same, so it is owed the end.
    boolean tried = state.getFailures() > 0;
    Optional<OfAlert> first =
        escalateAfter.isEmpty() && alert.response() == null
            ? Optional.of(new OfAlert(Event.RAISED, alert.raisedAt(), alert))
            : standing(alert, now);
    return first.filter(notice -> tried || opens(notice, now));
  }

  static boolean needsAttention(AlertCase alert, long now) {
    Response response = alert.response();
    Long until = response == null ? null : response.until();
    return alert.clearedAt() == null && (response == null || (until != null && until <= now));
  }

  /** How the alert stands, leaving aside that it was raised. */
  private Optional<OfAlert> standing(AlertCase alert, long now) {
    Long clearedAt = alert.clearedAt();
    Response response = alert.response();
    Long until = response == null ? null : response.until();
    if (clearedAt != null) {
      return Optional.of(new OfAlert(Event.CLEARED, clearedAt, alert));
    }
    if (response != null && !needsAttention(alert, now)) {
      Event answer = until == null ? Event.ACKNOWLEDGED : Event.SNOOZED;
      return Optional.of(new OfAlert(answer, response.at(), alert));
    }
    if (escalateAfter.isEmpty()) {
      return Optional.ofNullable(until).map(end -> new OfAlert(Event.REMINDER, end, alert));
    }
    long dueAt = (until == null ? alert.raisedAt() : until) + escalateAfter.get().toMillis();
    return dueAt <= now
        ? Optional.of(new OfAlert(Event.ESCALATED, dueAt, alert))
        : Optional.empty();
  }

  /** Whether this may be the first that the receiver hears of the alert. */
  private boolean opens(OfAlert notice, long now) {
    if (escalateAfter.isPresent() && notice.event() != Event.ESCALATED) {
      return false;
    }
    AlertCase alert = notice.alert();
    boolean recent = notice.atMillis() >= now - NEWS.toMillis();
    // An old alert looks open for a moment while history is processed again; its bed does not.
    return needsAttention(alert, now)
        ? recent || measuredNow.test(alert.bed())
        : recent && alert.raisedAt() >= startMillis;
  }
}
