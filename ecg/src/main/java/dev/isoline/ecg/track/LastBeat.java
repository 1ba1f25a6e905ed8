package dev.isoline.ecg.track;

import dev.isoline.ecg.AveragedBeat;
import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import dev.isoline.ecg.stage.StoredValues;
import org.jspecify.annotations.Nullable;

/** The last beat that was given a QT. Against it a change of leads shows, and a jump of the QT. */
final class LastBeat {

  /** After a longer time without a QT, a difference may as well be the heart's as the leads'. */
  static final long LONGEST_CARRY_MICROS = 3_600_000_000L;

  private static final int RESTLESS_WINDOWS = 20;
  private static final double JUMP_MILLIS = 20;
  private static final double SMALL_STEP_SHARE = 0.5;

  /** Beats that follow pauses, as in bigeminy, have a longer QT that may be gone a window later. */
  private static final double OTHER_RR_SHARE = 0.1;

  private static final double SHOWN_SHARE = 0.5;
  private static final double CLEAR_STRETCH_MILLIS = 4;
  private static final double SAME_QRS = 0.9;
  private static final double CLEAR_MISFIT = 0.025;

  private @Nullable AveragedBeat last;
  private double readQtMillis;
  private long endMicros = Long.MIN_VALUE;
  private boolean waiting;
  private int windowsSinceChange = RESTLESS_WINDOWS;

  LastBeat() {}

  LastBeat(StateReader in) {
    last = StoredValues.readOptional(in, StoredValues::readAveraged);
    readQtMillis = in.readDouble();
    endMicros = in.readLong();
    waiting = in.readBoolean();
    windowsSinceChange = in.readInt();
  }

  void save(StateWriter out) {
    StoredValues.writeOptional(out, last, StoredValues::writeAveraged);
    out.writeDouble(readQtMillis)
        .writeLong(endMicros)
        .writeBoolean(waiting)
        .writeInt(windowsSinceChange);
  }

  /** In a restless signal, a further change of shape counts only if it moves the reading. */
  boolean hadOtherLeadsThan(AveragedBeat beat) {
    boolean harmless =
        last != null
            && windowsSinceChange < RESTLESS_WINDOWS
            && last.leads().equals(beat.leads())
            && Math.abs(beat.marks().qtMillis() - readQtMillis) < JUMP_MILLIS;
    return last != null && !harmless && LeadChange.between(last, beat);
  }

  /**
   * The QT to report for a beat, or NaN if it must wait for one more window. A step passes at once
   * if both the stretch and the engine's reading show it. Otherwise a small one is smoothed, and a
   * jump waits.
   */
  double steadied(AveragedBeat read, double trackedQtMillis, long startMicros) {
    double step = trackedQtMillis - recentQtMillis(startMicros);
    boolean waited = waiting;
    waiting = false;
    if (last == null || Double.isNaN(step)) {
      return trackedQtMillis;
    }
    Warp warp = Warp.of(last, read);
    boolean shown =
        warp.qrsLikeness() > SAME_QRS
            && !(Math.abs(read.strip().rrBeforeMillis() / last.strip().rrBeforeMillis() - 1)
                > OTHER_RR_SHARE)
            && warp.misfit() < CLEAR_MISFIT
            && Math.abs(warp.stretchMillis()) > CLEAR_STRETCH_MILLIS
            && warp.stretchMillis() / step > SHOWN_SHARE
            && (read.marks().qtMillis() - readQtMillis) / step > SHOWN_SHARE;
    if (shown || waited) {
      return trackedQtMillis;
    }
    waiting = Math.abs(step) > JUMP_MILLIS;
    return waiting ? Double.NaN : trackedQtMillis - (1 - SMALL_STEP_SHARE) * step;
  }

  void remember(AveragedBeat reported, double engineQtMillis, long micros, boolean leadsChanged) {
    windowsSinceChange = leadsChanged ? 0 : Math.min(RESTLESS_WINDOWS, windowsSinceChange + 1);
    last = reported;
    readQtMillis = engineQtMillis;
    endMicros = micros;
  }

  /** The last QT, or NaN if it is too old to say anything of the next. */
  double recentQtMillis(long nowMicros) {
    boolean recent = endMicros >= nowMicros - LONGEST_CARRY_MICROS;
    return last != null && recent ? last.marks().qtMillis() : Double.NaN;
  }

  /** The next QT is read in another way, and owes nothing to the last. */
  void forgetQt() {
    endMicros = Long.MIN_VALUE;
  }
}
