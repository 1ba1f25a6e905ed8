package dev.isoline.lab.auto;

import dev.isoline.ecg.Marks;

/**
 * Reshapes a T wave as drugs that block the hERG channel do: it comes late, low and flat, with a
 * notch or a second hump (Vicente et al. 2015). Few reference beats look like this. The new wave is
 * added to what follows it, so it can run into the U wave and the next P.
 */
final class BlockedT {

  private static final double LATEST_T_OFF_MILLIS = 700;

  /** T is at least this far from the next R mark when it ends. */
  private static final double ROOM_MILLIS = 110;

  /** A hump that peaks further from the first than this is a U wave. */
  static final double MOST_HUMP_DISTANCE_MILLIS = 180;

  private static final double TAIL_MILLIS = 30;

  private BlockedT() {}

  /** Changes the leads in place, unless T is not marked or has no room to be late. */
  static Draft reshape(Draft draft, RandomDraws draws) {
    Marks marks = draft.marks();
    double room = Math.min(LATEST_T_OFF_MILLIS, draft.rrAfterMillis() - ROOM_MILLIS) - marks.tOff();
    double start = marks.qrsOff() + draws.between(10, 40);
    if (!(room > 40 && marks.tPeak() > start + 40 && marks.tOff() > marks.tPeak() + 30)) {
      return draft;
    }
    double delay = draws.between(Math.min(30, room), Math.min(230, room));
    boolean twoHumps = draws.chance(0.68);
    // A single hump falls more slowly than it did.
    double fall =
        (marks.tOff() - marks.tPeak()) * draws.factor(twoHumps ? 0.7 : 1, twoHumps ? 1.5 : 1.9);
    double lastEnd = marks.tOff() + delay;
    double lastPeak = Math.max(marks.tPeak() + delay / 4, lastEnd - fall);
    double lastStart =
        twoHumps
            ? Math.max(start, lastPeak - draws.between(80, 200))
            : start + draws.between(0, 0.6) * delay;
    double firstPeak =
        Math.max(start + 50, lastPeak - draws.between(70, MOST_HUMP_DISTANCE_MILLIS));
    double firstEnd = firstPeak + (marks.tOff() - marks.tPeak()) * draws.factor(0.7, 1.4);
    twoHumps &= firstEnd < lastEnd - 20;
    double[] own = {start, marks.tPeak(), marks.tOff(), marks.tOff() + TAIL_MILLIS};
    double[] first = {start, firstPeak, firstEnd, firstEnd + TAIL_MILLIS};
    double[] last = {lastStart, lastPeak, lastEnd, lastEnd + TAIL_MILLIS};
    double height = draws.factor(0.5, 1.1);
    double firstShare = twoHumps ? draws.factor(0.45, 1.9) : 0;
    for (float[] lead : draft.leads()) {
      float[] wave = tWave(lead, start, own[3]);
      double share = firstShare * draws.factor(0.8, 1.25);
      double lastGain = height / Math.max(1, share);
      float[] change = new float[lead.length];
      for (int i = Draft.index(start); i < Draft.index(last[3]); i++) {
        double millis = Draft.millisAt(i);
        double both = share * moved(wave, own, first, millis) + moved(wave, own, last, millis);
        change[i] = (float) (lastGain * both - wave[i]);
      }
      Draft.addShifted(lead, 1, change, 0);
      Draft.addShifted(lead, 1, change, -draft.rrBeforeMillis());
      Draft.addShifted(lead, 1, change, draft.rrAfterMillis());
    }
    double tPeak = twoHumps && firstShare > 1 ? firstPeak : lastPeak;
    return draft.with(
        new Marks(
            marks.pOn(),
            marks.pPeak(),
            marks.pOff(),
            marks.qrsOn(),
            marks.qrsOff(),
            tPeak,
            lastEnd));
  }

  /** The wave above the line between its ends, faded in so that it starts without a corner. */
  private static float[] tWave(float[] lead, double fromMillis, double toMillis) {
    float[] wave = Draft.above(lead, fromMillis, toMillis);
    for (int i = Draft.index(fromMillis); i < Draft.index(fromMillis + 60); i++) {
      wave[i] *= (float) Math.max(0, (Draft.millisAt(i) - fromMillis) / 60);
    }
    return wave;
  }

  private static double moved(float[] wave, double[] own, double[] knots, double millis) {
    return millis < knots[0] || millis > knots[knots.length - 1]
        ? 0
        : Draft.valueAt(wave, TimeWarp.along(knots, own, millis));
  }
}
