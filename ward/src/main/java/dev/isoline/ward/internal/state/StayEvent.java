package dev.isoline.ward.internal.state;

import org.jspecify.annotations.Nullable;

/**
 * Something to mark on a patient's trend.
 *
 * @param until when an alert cleared
 * @param user who did it; empty when nobody did
 */
public record StayEvent(
    Kind kind, long at, @Nullable Long until, String text, String user, @Nullable AlertCase alert) {

  public enum Kind {
    ALERT,
    NOTE,
    PARAMETERS,
    LIMITS,
    BASELINE,
    /** An admission, a transfer or a discharge. */
    MOVE,
    DOSE,
    /** Potassium or magnesium. */
    LAB,
    /** A signed reading or a twelve-lead ECG. */
    READING,
    CORRECTION,
    LEADS,
    OUTAGE
  }

  StayEvent(Kind kind, long at, String text, String user) {
    this(kind, at, null, text, user, null);
  }
}
