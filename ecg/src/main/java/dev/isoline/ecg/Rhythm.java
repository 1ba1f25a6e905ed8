package dev.isoline.ecg;

import java.util.Arrays;
import java.util.Locale;

/**
 * The rhythm of one window, as context for its QT. It is no arrhythmia alarm: the bedside monitor
 * stays the primary one. NaN is a value that was not measured, such as a count under noise.
 *
 * @param name the kind's label, or the name that a later release gave
 * @param atrialBeats premature beats of the usual shape
 * @param couplets pairs of ventricular beats
 * @param runs three or more ventricular beats in a row at over 100 bpm, flutter or fibrillation
 * @param alternansMillis how far the QT of every other beat differs
 * @param alternansMicrovolts how far the T wave of every other beat differs; 0 within the noise
 */
public record Rhythm(
    String name,
    double ventricularBeats,
    double atrialBeats,
    double couplets,
    double runs,
    double pauses,
    double alternansMillis,
    double alternansMicrovolts,
    double qtAfterPauseMillis) {

  public static final Rhythm UNKNOWN = named(Kind.UNKNOWN.label());

  /** A window has the first of these that holds. */
  public enum Kind {
    /** Three or more ventricular beats in a row at over 100 bpm, flutter or fibrillation. */
    VENTRICULAR,
    /** P waves that are not conducted. */
    BLOCK,
    PACED,
    /** As in atrial fibrillation. */
    IRREGULAR,
    /** Frequent premature beats. */
    ECTOPY,
    REGULAR,
    UNKNOWN;

    /** The name in files, on the topics and in the API. */
    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** A rhythm in which nothing was counted or measured. */
  public static Rhythm named(String name) {
    double none = Double.NaN;
    return new Rhythm(name, none, none, none, none, none, none, none, none);
  }

  /** The QT after a pause follows a correction of the window's QT. */
  public Rhythm withQtMovedBy(double millis) {
    return new Rhythm(
        name,
        ventricularBeats,
        atrialBeats,
        couplets,
        runs,
        pauses,
        alternansMillis,
        alternansMicrovolts,
        qtAfterPauseMillis + millis);
  }

  public Kind kind() {
    return Arrays.stream(Kind.values())
        .filter(kind -> kind.name().equalsIgnoreCase(name))
        .findAny()
        .orElse(Kind.UNKNOWN);
  }
}
