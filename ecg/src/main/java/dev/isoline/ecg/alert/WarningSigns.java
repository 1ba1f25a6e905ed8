package dev.isoline.ecg.alert;

import dev.isoline.ecg.Alert.Sign;
import dev.isoline.ecg.Rhythm;
import dev.isoline.ecg.Window;
import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import dev.isoline.ecg.stage.StoredValues;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Watches for the signs that announce torsade de pointes (Drew et al., AHA/ACCF 2010). A run counts
 * at once. The others must come back within a minute or two, since noise can fake one.
 */
final class WarningSigns {

  private static final String RUN = "ventricular_run";
  private static final String ALTERNANS = "t_wave_alternans";
  private static final String AFTER_PAUSE = "long_qt_after_a_pause";
  private static final String COUPLETS = "couplets";
  private static final String BIGEMINY = "bigeminy";
  private static final String FREQUENT = "frequent_ventricular_beats";
  private static final List<String> GRAVEST_FIRST =
      List.of(RUN, ALTERNANS, AFTER_PAUSE, COUPLETS, BIGEMINY, FREQUENT);

  /** Each count fades with this time constant, so a steady one reads as a count per minute. */
  private static final double FADE_MICROS = 60e6;

  /** What is usual for the patient is learnt this slowly, and only while the QT is not long. */
  private static final double USUAL_MICROS = 3600e6;

  private static final double NEW_OVER_USUAL = 2;
  private static final double FREQUENT_PER_MINUTE = 6;

  /** Two findings reach this if they are at most two minutes apart. */
  private static final double REPEATED = 1.13;

  private static final double BIGEMINY_SHARE = 0.4;
  private static final double VISIBLE_MICROVOLTS = 100;
  private static final double VISIBLE_MILLIS = 40;
  private static final double LONGER_AFTER_PAUSE_MILLIS = 60;

  private double beats;
  private double couplets;
  private double alternans;
  private double afterPause;
  private double usualBeats;
  private double usualCouplets;
  private @Nullable Sign latest;

  /** Counted in signal seen, since the patient may move to a monitor with another clock. */
  private long latestAgeMicros;

  WarningSigns() {}

  WarningSigns(StateReader in) {
    beats = in.readDouble();
    couplets = in.readDouble();
    alternans = in.readDouble();
    afterPause = in.readDouble();
    usualBeats = in.readDouble();
    usualCouplets = in.readDouble();
    latest = StoredValues.readOptional(in, StoredValues::readSign);
    latestAgeMicros = in.readLong();
  }

  void save(StateWriter out) {
    out.writeDouble(beats).writeDouble(couplets).writeDouble(alternans).writeDouble(afterPause);
    out.writeDouble(usualBeats).writeDouble(usualCouplets);
    StoredValues.writeOptional(out, latest, StoredValues::writeSign);
    out.writeLong(latestAgeMicros);
  }

  static boolean isGraver(Sign sign, Sign other) {
    return GRAVEST_FIRST.indexOf(sign.name()) < GRAVEST_FIRST.indexOf(other.name());
  }

  /** The latest sign, if it is at most this old. */
  @Nullable Sign within(long micros) {
    return latestAgeMicros <= micros ? latest : null;
  }

  void addRun(long micros) {
    latest = new Sign(RUN, micros);
    latestAgeMicros = 0;
  }

  void add(Window window, boolean longQt) {
    Rhythm rhythm = window.rhythm();
    long micros = window.endMicros() - window.startMicros();
    latestAgeMicros += micros;
    boolean alternates =
        rhythm.alternansMicrovolts() >= VISIBLE_MICROVOLTS
            || rhythm.alternansMillis() >= VISIBLE_MILLIS;
    boolean longAfterPause =
        rhythm.qtAfterPauseMillis() - window.qtMillis() >= LONGER_AFTER_PAUSE_MILLIS;
    double kept = StrictMath.exp(-micros / FADE_MICROS);
    beats = beats * kept + (rhythm.ventricularBeats() > 0 ? rhythm.ventricularBeats() : 0);
    couplets = couplets * kept + (rhythm.couplets() > 0 ? rhythm.couplets() : 0);
    alternans = alternans * kept + (alternates ? 1 : 0);
    afterPause = afterPause * kept + (longAfterPause ? 1 : 0);
    if (!longQt) {
      usualBeats += (beats - usualBeats) * micros / USUAL_MICROS;
      usualCouplets += (couplets - usualCouplets) * micros / USUAL_MICROS;
    }
    String name = null;
    if (rhythm.runs() > 0) {
      return; // addRun has had it, with its own time
    } else if (alternates && alternans >= REPEATED) {
      name = ALTERNANS;
    } else if (longAfterPause && afterPause >= REPEATED) {
      name = AFTER_PAUSE;
    } else if (rhythm.couplets() > 0 && isNew(couplets, REPEATED, usualCouplets)) {
      name = COUPLETS;
    } else if (rhythm.ventricularBeats() > 0 && isNew(beats, FREQUENT_PER_MINUTE, usualBeats)) {
      name = rhythm.ventricularBeats() >= BIGEMINY_SHARE * window.beats() ? BIGEMINY : FREQUENT;
    }
    if (name != null) {
      latest = new Sign(name, window.startMicros() + micros / 2);
      latestAgeMicros = 0;
    }
  }

  private static boolean isNew(double count, double least, double usual) {
    return count >= Math.max(least, NEW_OVER_USUAL * usual);
  }
}
