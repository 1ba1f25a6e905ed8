package dev.isoline.ward.internal.notify;

import dev.isoline.access.Digests;
import dev.isoline.ecg.Alert;
import dev.isoline.hospital.result.IntervalResult;
import dev.isoline.hospital.result.Whereabouts;
import dev.isoline.schemas.mapping.BedIds;
import dev.isoline.ward.internal.state.AlertCase;
import dev.isoline.ward.internal.state.Patient;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One message that a receiver is owed. */
sealed interface Notice {

  /** What it is about. A receiver gets the messages of one subject in order. */
  String subject();

  /** Tells it from the subject's other messages. */
  String mark();

  /** The same in every attempt, and short enough for an HL7 control id. */
  default String id() {
    return Digests.sha256(subject() + "/" + mark()).substring(0, 20);
  }

  /** What has happened to an alert. */
  enum Event {
    RAISED,
    /** Nobody has answered in the time that the receiver waits for. */
    ESCALATED,
    /** A snooze has ended and the alert is still open. */
    REMINDER,
    WORSENED,
    /** The gravest alert of a problem has cleared, and one of a lower priority is left. */
    EASED,
    /** The patient has gone to another bed, and nobody has answered. */
    MOVED,
    ACKNOWLEDGED,
    SNOOZED,
    CLEARED;

    boolean pages() {
      return this == RAISED
          || this == ESCALATED
          || this == REMINDER
          || this == WORSENED
          || this == MOVED;
    }

    String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /**
   * A change in a problem, at a time of the wall clock.
   *
   * @param opening whether it is the first that the receiver hears of the problem
   * @param folded the other alerts of a flood, which this message stands for too
   */
  record OfAlert(
      Event event,
      long atMillis,
      Problem problem,
      boolean opening,
      List<OfAlert> folded,
      Whereabouts whereabouts)
      implements Notice {
    private static final int MOST_NAMED_BEDS = 12;

    static String subjectOf(String alertId) {
      return "alert/" + alertId;
    }

    /** A message about the problem alone, with what the alert itself says of its patient. */
    OfAlert(Event event, long atMillis, Problem problem, boolean opening) {
      this(event, atMillis, problem, opening, List.of(), whereabouts(problem.shown()));
    }

    private static Whereabouts whereabouts(AlertCase alert) {
      Patient patient = alert.patient();
      return new Whereabouts(
          patient == null ? "" : patient.id(), "", "", alert.bed(), List.of(), alert.label());
    }

    OfAlert with(List<OfAlert> others, Whereabouts where) {
      return new OfAlert(event, atMillis, problem, opening, others, where);
    }

    boolean isCanary() {
      return alert().bed().equals(BedIds.CANARY);
    }

    Alert.Priority priority() {
      return isCanary() ? Alert.Priority.ADVISORY : alert().priority();
    }

    AlertCase alert() {
      return problem.shown();
    }

    @Override
    public String subject() {
      return subjectOf(problem.id());
    }

    /** What can happen several times to one problem is told apart by its time. */
    @Override
    public String mark() {
      List<Problem.Change> changes = problem.changes();
      if (event == Event.RAISED && !changes.isEmpty()) {
        return event.label() + "@" + changes.get(changes.size() - 1).atMillis();
      }
      boolean recurs =
          switch (event) {
            case RAISED, CLEARED -> false;
            case ACKNOWLEDGED -> changes.stream().anyMatch(change -> change.atMillis() <= atMillis);
            case ESCALATED ->
                alert().response() != null
                    || changes.stream().anyMatch(change -> change.atMillis() <= atMillis);
            case REMINDER, WORSENED, EASED, MOVED, SNOOZED -> true;
          };
      return recurs ? event.label() + "@" + atMillis : event.label();
    }

    boolean raisesPriority() {
      return event == Event.WORSENED
          && problem.changes().contains(new Problem.Change(Problem.Turn.PRIORITY_ROSE, atMillis));
    }

    /** The latest value once the alert is over; until then the worst. */
    double valueMillis() {
      return event == Event.CLEARED ? alert().valueMillis() : alert().worstMillis();
    }

    /** One line for a pager. It names the bed and not the patient. */
    String text() {
      AlertCase alert = alert();
      boolean late = event == Event.RAISED && alert.clearedAt() != null;
      // "Cleared" would say that the patient is better, which a discharge or a fault does not show.
      String closedBy = alert.closedBy();
      String end = closedBy == null ? "cleared" : "ended by " + closedBy.replace('_', ' ');
      String state = late ? "has since " + end : event == Event.CLEARED ? end : event.label();
      boolean plain = event == Event.RAISED && !late;
      return beds() + ": " + alert.text() + (plain ? "" : " (" + state + ")");
    }

    private String beds() {
      if (isCanary()) {
        return "TEST, no patient";
      }
      if (folded.isEmpty()) {
        return alert().label();
      }
      String named =
          Stream.concat(Stream.of(this), folded.stream())
              .limit(MOST_NAMED_BEDS)
              .map(each -> each.alert().label())
              .collect(Collectors.joining(", "));
      return (folded.size() + 1)
          + " beds ("
          + named
          + (folded.size() < MOST_NAMED_BEDS ? ")" : " and more)");
    }
  }

  /** A patient's intervals: one of a period, or one that a clinician has signed or withdrawn. */
  record OfResult(String subject, String mark, IntervalResult result) implements Notice {}
}
