package dev.isoline.lab.auto;

import dev.isoline.ecg.Marks;

/**
 * Adds another patient's beat, warped so that its waves start and end at the same times. The marks
 * still hold, and a few hundred patients give shapes without number.
 */
final class Blend {

  private static final double MOST_WARP = 1.7;
  private static final double FAR_MILLIS = 4000;

  private Blend() {}

  /**
   * Changes the draft's leads in place, and says whether the two beats were alike enough in timing.
   */
  static boolean add(Draft draft, Draft other, RandomDraws draws) {
    double[] own = knots(draft);
    double[] its = knots(other);
    for (int i = 1; i < own.length; i++) {
      if (!(own[i] > own[i - 1] && its[i] > its[i - 1])) {
        return false;
      }
    }
    if (draft.withoutP() != other.withoutP()
        || !alike(draft.marks().qrsMillis(), other.marks().qrsMillis())
        || !alike(draft.rrAfterMillis(), other.rrAfterMillis())) {
      return false;
    }
    double[] sourceMillis = new double[Draft.LENGTH];
    for (int i = 0; i < sourceMillis.length; i++) {
      sourceMillis[i] = TimeWarp.along(own, its, Draft.millisAt(i));
    }
    for (float[] lead : draft.leads()) {
      float[] added = other.leads()[draws.below(other.leads().length)];
      double ratio = Draft.qrsSize(lead, Draft.R_INDEX) / (1 + Draft.qrsSize(added, Draft.R_INDEX));
      float gain = (float) (draws.sign() * ratio * draws.between(0.2, 1));
      for (int i = 0; i < lead.length; i++) {
        lead[i] += gain * Draft.valueAt(added, sourceMillis[i]);
      }
    }
    return true;
  }

  private static boolean alike(double millis, double otherMillis) {
    return millis < MOST_WARP * otherMillis && otherMillis < MOST_WARP * millis;
  }

  /** The edges of the waves, and where those of the beats on either side should be. */
  private static double[] knots(Draft draft) {
    Marks marks = draft.marks();
    double pOn = draft.withoutP() ? marks.qrsOn() - 100 : marks.pOn();
    double pOff = draft.withoutP() ? marks.qrsOn() - 50 : marks.pOff();
    double before = draft.rrBeforeMillis();
    double after = draft.rrAfterMillis();
    return new double[] {
      -FAR_MILLIS,
      -before,
      marks.tOff() - before,
      pOn,
      pOff,
      marks.qrsOn(),
      marks.qrsOff(),
      marks.tOff(),
      after + pOn,
      after + marks.qrsOn(),
      FAR_MILLIS
    };
  }
}
