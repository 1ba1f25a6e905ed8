package dev.isoline.ecg.track;

import dev.isoline.ecg.AppliedCorrection;
import dev.isoline.ecg.AveragedBeat;
import dev.isoline.ecg.Marks;
import dev.isoline.ecg.stage.Message;
import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import dev.isoline.ecg.stage.StoredValues;

/** A clinician's calipers on one beat, and what they say of later beats. */
record Anchor(Message.Correct correction) {

  /** A smaller correction says where on a wave its end lies; a larger one, that it was another. */
  private static final double SAME_WAVE_MILLIS = 30;

  private static final double SAME_QRS = 0.8;
  private static final double SAME_T_MISFIT = 0.2;
  private static final double SAME_T_MILLIS = 40;
  private static final double USUAL_QT_MILLIS = 450;
  private static final double LONGEST_PR_MILLIS = 280;
  private static final double MARGIN_MILLIS = 16;

  static Anchor read(StateReader in) {
    return new Anchor(
        new Message.Correct(
            in.readString(),
            in.readString(),
            in.readLong(),
            StoredValues.readAveraged(in),
            Marks.of(in.readDoubles())));
  }

  void save(StateWriter out) {
    out.writeString(correction.id()).writeString(correction.actor());
    StoredValues.writeAveraged(correction.marked(), out.writeLong(correction.atMillis()));
    out.writeDoubles(correction.shown().toArray());
  }

  boolean hasTEnd() {
    return !Double.isNaN(correction.marked().marks().tOff());
  }

  AppliedCorrection summary(boolean holds) {
    return new AppliedCorrection(
        correction.id(),
        correction.actor(),
        correction.atMillis(),
        correction.marked().marks().qtMillis() - correction.shown().qtMillis(),
        !hasTEnd(),
        holds);
  }

  /** Whether the clinician found no T end in a beat like this one. */
  boolean withholds(AveragedBeat beat) {
    if (hasTEnd()) {
      return false;
    }
    Warp warp = warp(beat);
    return warp.qrsLikeness() >= SAME_QRS
        && warp.misfit() < SAME_T_MISFIT
        && Math.abs(warp.stretchMillis()) < SAME_T_MILLIS;
  }

  /**
   * The engine's marks of a beat, moved as the clinician would move them.
   *
   * @param engine what the engine reads on the marked beat
   */
  Marks adjust(AveragedBeat beat, Marks engine) {
    Marks marked = correction.marked().marks();
    Marks read = beat.marks();
    double tMove = marked.tOff() - engine.tOff();
    double tOff = read.tOff() + (Math.abs(tMove) <= SAME_WAVE_MILLIS ? tMove : 0);
    Warp warp = warp(beat);
    if (warp.qrsLikeness() < SAME_QRS || Double.isNaN(engine.qrsMillis())) {
      return read.withQt(read.qrsOn(), tOff);
    }
    boolean hasP = !Double.isNaN(marked.pOn());
    double pFrom = (hasP ? marked.pOn() : marked.qrsOn() - LONGEST_PR_MILLIS) - MARGIN_MILLIS;
    double pTo = marked.qrsOn() - 2 * MARGIN_MILLIS;
    double pMove = warp.pMoveMillis(correction.marked(), beat, pFrom, pTo);
    boolean sameP = !Double.isNaN(pMove);
    return new Marks(
        sameP ? marked.pOn() + pMove : read.pOn(),
        sameP ? marked.pPeak() + pMove : read.pPeak(),
        sameP ? marked.pOff() + pMove : read.pOff(),
        read.qrsOn() + marked.qrsOn() - engine.qrsOn(),
        read.qrsOff() + marked.qrsOff() - engine.qrsOff(),
        read.tPeak(),
        tOff);
  }

  private Warp warp(AveragedBeat beat) {
    Marks marks = correction.marked().marks();
    double tOff = hasTEnd() ? marks.tOff() : marks.qrsOn() + USUAL_QT_MILLIS;
    return Warp.of(correction.marked().with(marks.withQt(marks.qrsOn(), tOff)), beat);
  }
}
