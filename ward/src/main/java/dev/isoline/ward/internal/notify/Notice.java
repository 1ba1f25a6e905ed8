package dev.isoline.ward.internal.notify;

import dev.isoline.access.Digests;
import dev.isoline.ward.internal.state.AlertCase;
import dev.isoline.ward.internal.state.Reading;
import java.util.Locale;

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
    ESCALATED,
    /** A snooze has ended and the alert is still open. */
    REMINDER,
    ACKNOWLEDGED,
    SNOOZED,
    CLEARED;

    boolean pages() {
      return this == RAISED || this == ESCALATED || this == REMINDER;
    }

    String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** A change in an alert, at a time of the wall clock. */
  record OfAlert(Event event, long atMillis, AlertCase alert) implements Notice {
    static String subjectOf(AlertCase alert) {
      return "alert/" + alert.id();
    }

    @Override
    public String subject() {
      return subjectOf(alert);
    }

    @Override
    public String mark() {
      // What a snooze brings about can happen several times to one alert.
      boolean recurs =
          event == Event.SNOOZED || (event.pages() && event != Event.RAISED && snoozed());
      return recurs ? event.label() + "@" + atMillis : event.label();
    }

    String kind() {
      return alert.kindName();
    }

    /** The latest value once the alert is over; until then the worst. */
    float valueMillis() {
      return event == Event.CLEARED ? alert.valueMillis() : alert.worstMillis();
    }

    /** One line for a pager. It names the bed and not the patient. */
    String text() {
      boolean late = event == Event.RAISED && alert.clearedAt() != null;
      String state = late ? "has since cleared" : event.label();
      boolean plain = event == Event.RAISED && !late;
      return alert.label() + ": " + alert.text() + (plain ? "" : " (" + state + ")");
    }

    private boolean snoozed() {
      return alert.response() != null;
    }
  }

  /** A patient's intervals. */
  record OfIntervals(String patient, Reading reading) implements Notice {
    static final String SUBJECTS = "intervals/";

    @Override
    public String subject() {
      return SUBJECTS + patient;
    }

    @Override
    public String mark() {
      return Long.toString(reading.arrivedAt());
    }
  }
}
