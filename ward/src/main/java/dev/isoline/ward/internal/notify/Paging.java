package dev.isoline.ward.internal.notify;

import dev.isoline.schemas.avro.DeliveryState;
import dev.isoline.ward.internal.notify.Notice.Event;
import dev.isoline.ward.internal.notify.Notice.OfAlert;
import dev.isoline.ward.internal.state.AlertCase;
import dev.isoline.ward.internal.state.Response;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Decides what a receiver is owed about a problem. It compares how the problem stands with what the
 * receiver was last told, so it does not matter how often or how late the topics are read.
 *
 * @param escalateAfter present for a receiver that hears only of alerts unanswered for this long
 * @param startMillis when the receiver was first set up
 * @param measuredNow whether a bed's results are arriving in real time
 */
record Paging(Optional<Duration> escalateAfter, long startMillis, Predicate<String> measuredNow) {
  /** An alert that nobody has tried to send for this long is too old to send, unless it is open. */
  static final Duration NEWS = Duration.ofHours(1);

  private record Step(Event event, long atMillis) {}

  Optional<OfAlert> due(Problem problem, DeliveryState state, long now) {
    String told = state.getTold();
    if (told.equals(DeliveryLog.CLOSED)) {
      return Optional.empty();
    }
    Function<Step, OfAlert> notice =
        step -> new OfAlert(step.event(), step.atMillis(), problem, told.isEmpty());
    if (!told.isEmpty()) {
      return standing(problem, told, now).map(notice).filter(owed -> !isTold(owed, told));
    }
    // After a failed attempt the receiver may have the message all the same, so it is owed the end.
    boolean tried = state.getFailures() > 0;
    Optional<Step> first =
        escalateAfter.isEmpty() && problem.shown().response() == null
            ? Optional.of(new Step(Event.RAISED, problem.raisedAt()))
            : standing(problem, told, now);
    return first.map(notice).filter(owed -> tried || opens(owed, now));
  }

  static boolean needsAttention(AlertCase alert, long now) {
    Response response = alert.response();
    Long until = response == null ? null : response.until();
    return alert.clearedAt() == null && (response == null || (until != null && until <= now));
  }

  /** A first message shows the problem with the changes that it had by then. */
  private static boolean isTold(OfAlert notice, String told) {
    boolean change = Set.of(Event.WORSENED, Event.EASED, Event.MOVED).contains(notice.event());
    return told.equals(notice.mark())
        || (change && told.equals(Event.RAISED.label() + "@" + notice.atMillis()));
  }

  /** How the problem stands, leaving aside that it was raised. */
  private Optional<Step> standing(Problem problem, String told, long now) {
    AlertCase alert = problem.shown();
    Long clearedAt = alert.clearedAt();
    Response response = alert.response();
    Long until = response == null ? null : response.until();
    if (clearedAt != null) {
      return Optional.of(new Step(Event.CLEARED, clearedAt));
    }
    if (response != null && !needsAttention(alert, now)) {
      return Optional.of(
          new Step(until == null ? Event.ACKNOWLEDGED : Event.SNOOZED, response.at()));
    }
    Optional<Step> last = Optional.ofNullable(until).map(end -> new Step(Event.REMINDER, end));
    if (escalateAfter.isPresent()) {
      long dueAt = (until == null ? problem.askedAt() : until) + escalateAfter.get().toMillis();
      if (dueAt > now) {
        return Optional.empty();
      }
      last = Optional.of(new Step(Event.ESCALATED, dueAt));
    }
    // A receiver that does not know that an answer is needed must be paged, not told of an easing.
    boolean asking =
        !told.isEmpty()
            && Stream.of(Event.ACKNOWLEDGED, Event.SNOOZED)
                .map(Event::label)
                .noneMatch(told::startsWith);
    for (Problem.Change change : problem.changes()) {
      boolean fell = change.turn() == Problem.Turn.PRIORITY_FELL;
      if ((asking || !fell) && last.map(step -> step.atMillis() < change.atMillis()).orElse(true)) {
        Event event =
            switch (change.turn()) {
              case PRIORITY_ROSE, WORSE -> Event.WORSENED;
              case PRIORITY_FELL -> Event.EASED;
              case MOVED -> Event.MOVED;
            };
        last = Optional.of(new Step(event, change.atMillis()));
      }
    }
    return last;
  }

  /** Whether this may be the first that the receiver hears of the problem. */
  private boolean opens(OfAlert notice, long now) {
    if (escalateAfter.isPresent() && !notice.event().pages()) {
      return false;
    }
    AlertCase alert = notice.alert();
    boolean recent = Math.max(notice.atMillis(), alert.raisedAt()) >= now - NEWS.toMillis();
    // An old alert looks open for a moment while history is processed again; its bed does not.
    return needsAttention(alert, now)
        ? recent || measuredNow.test(alert.bed())
        : recent && alert.raisedAt() >= startMillis;
  }
}
