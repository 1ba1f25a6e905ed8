package dev.isoline.lab.auto;

import dev.isoline.ecg.Marks;

/**
 * Takes a beat apart into its P wave and the rest, and repeats the two at another rate and PR.
 * Where they then overlap they add, as a P wave on a T wave does. P may give way to flutter or to
 * nothing.
 */
final class Cycles {

  private static final double SHORTEST_RR_MILLIS = 360;
  private static final double EARLIEST_P_ON_MILLIS = -430;
  private static final int REPEATS_EITHER_SIDE = 8;

  private final Draft draft;
  private final double startMillis;
  private final double splitMillis;
  private final double endMillis;

  private Cycles(Draft draft, RandomDraws draws) {
    this.draft = draft;
    Marks marks = draft.marks();
    startMillis = marks.pOn() - draws.between(15, 50);
    splitMillis = marks.pOff() + draws.between(0.5, 0.9) * (marks.qrsOn() - marks.pOff());
    endMillis = Math.min(draft.rrAfterMillis() + startMillis, marks.tOff() + 350);
  }

  /** The draft as it is, unless its P and T lie apart. */
  static Draft rearrange(Draft draft, RandomDraws draws) {
    Cycles cycles = new Cycles(draft, draws);
    boolean apart =
        cycles.endMillis > draft.marks().tOff() + 30
            && cycles.splitMillis < draft.marks().qrsOn()
            && cycles.startMillis > EARLIEST_P_ON_MILLIS;
    if (!apart) {
      return draft;
    }
    return draws.chance(0.2) ? cycles.withoutP(draws) : cycles.withMovedP(draws);
  }

  private Draft withMovedP(RandomDraws draws) {
    Marks marks = draft.marks();
    double room = Math.min(200, marks.pOn() - EARLIEST_P_ON_MILLIS);
    double earlier = draws.chance(0.5) ? 0 : draws.between(0, room);
    double gap = draws.chance(0.6) ? draws.between(-40, 120) : draws.between(120, 600);
    double rrMillis = Math.max(SHORTEST_RR_MILLIS, marks.tOff() + gap - marks.pOn() + earlier);
    double gain = draws.factor(0.7, 3);
    float[][] leads = ventricles(rrMillis);
    for (int lead = 0; lead < leads.length; lead++) {
      addAtria(leads[lead], lead, -earlier, rrMillis, gain * draws.factor(0.75, 1.33));
    }
    Marks moved =
        new Marks(
            marks.pOn() - earlier,
            marks.pPeak() - earlier,
            marks.pOff() - earlier,
            marks.qrsOn(),
            marks.qrsOff(),
            marks.tPeak(),
            marks.tOff());
    return new Draft(leads, moved, false, rrMillis, rrMillis);
  }

  /** Flutter keeps step with the QRS, so unlike fibrillation it survives in an average. */
  private Draft withoutP(RandomDraws draws) {
    double periodMillis = draws.between(180, 270);
    double least = draft.marks().tOff() + 120;
    double rrMillis = periodMillis * (Math.ceil(least / periodMillis) + draws.below(3));
    float[][] leads = ventricles(rrMillis);
    if (draws.chance(0.6)) {
      double phaseMillis = draws.between(0, periodMillis);
      for (int lead = 0; lead < leads.length; lead++) {
        addAtria(leads[lead], lead, phaseMillis, periodMillis, draws.factor(0.5, 1.5));
      }
    }
    return new Draft(leads, draft.marks().withoutP(), true, rrMillis, rrMillis);
  }

  private float[][] ventricles(double rrMillis) {
    float[][] leads = new float[draft.leads().length][Draft.LENGTH];
    for (int lead = 0; lead < leads.length; lead++) {
      float[] source = draft.leads()[lead];
      float[] beat = Draft.above(source, startMillis, endMillis);
      float[] p = Draft.above(source, startMillis, splitMillis);
      for (int i = 0; i < beat.length; i++) {
        beat[i] -= p[i];
      }
      repeat(beat, 0, rrMillis, 1, leads[lead]);
    }
    return leads;
  }

  private void addAtria(
      float[] target, int lead, double shiftMillis, double periodMillis, double gain) {
    float[] p = Draft.above(draft.leads()[lead], startMillis, splitMillis);
    repeat(p, shiftMillis, periodMillis, (float) gain, target);
  }

  private static void repeat(
      float[] wave, double shiftMillis, double periodMillis, float gain, float[] target) {
    for (int beat = -REPEATS_EITHER_SIDE; beat <= REPEATS_EITHER_SIDE; beat++) {
      Draft.addShifted(target, gain, wave, shiftMillis + beat * periodMillis);
    }
  }
}
