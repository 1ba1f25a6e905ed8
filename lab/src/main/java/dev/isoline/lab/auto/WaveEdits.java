package dev.isoline.lab.auto;

import dev.isoline.ecg.Marks;

/**
 * Changes the size of waves, takes P away and adds U waves. Every edit fades in and out at a random
 * distance from the marks: a corner exactly at a mark would give the answer away.
 */
final class WaveEdits {

  private static final double FADE_MILLIS = 60;

  private final RandomDraws draws;

  WaveEdits(RandomDraws draws) {
    this.draws = draws;
  }

  Draft apply(Draft draft) {
    Marks marks = draft.marks();
    if (marks.qtMillis() > 0 && marks.qrsMillis() > 0) {
      if (draws.chance(0.5)) {
        // The U wave shrinks with T, or it would pass for a second hump that is not part of T.
        double end = marks.tOff() + draws.between(60, 200);
        double beforeNextP = Math.min(marks.tOff() + 340, draft.rrAfterMillis() - 200);
        end = beforeNextP > end ? beforeNextP : end;
        scale(
            draft,
            marks.qrsOff() + draws.between(0, 30),
            end,
            draws.factor(0.35, 2.2),
            FADE_MILLIS);
      }
      if (draws.chance(0.12)) {
        addU(draft);
      }
    }
    if (marks.prMillis() > 0 && marks.pOff() < marks.qrsOn()) {
      if (draws.chance(0.07)) {
        removeP(draft);
        return draft.lessP();
      }
      if (draws.chance(0.4)) {
        double start = marks.pOn() - draws.between(30, 120);
        scale(draft, start, marks.qrsOn() - draws.between(0, 10), draws.factor(0.5, 1.8), 25);
      }
    }
    return draft;
  }

  private void scale(
      Draft draft, double fromMillis, double toMillis, double gain, double fadeMillis) {
    for (float[] lead : draft.leads()) {
      double extra = gain * draws.factor(0.75, 1.33) - 1;
      float level = Draft.valueAt(lead, draft.marks().qrsOn() - 8);
      for (int i = Draft.index(fromMillis); i < Draft.index(toMillis); i++) {
        double millis = Draft.millisAt(i);
        double inside = Math.min(millis - fromMillis, toMillis - millis) / fadeMillis;
        double x = Math.max(0, Math.min(1, inside));
        lead[i] += (float) (extra * x * x * (3 - 2 * x) * (lead[i] - level));
      }
    }
  }

  private void addU(Draft draft) {
    Marks marks = draft.marks();
    double halfWidth = draws.between(60, 110);
    double centre = marks.tOff() + halfWidth + draws.between(-35, 40);
    if (Double.isNaN(marks.tPeak()) || centre + halfWidth > draft.rrAfterMillis() - 150) {
      return;
    }
    // Close to T, only a low wave is a U wave. Further off it can be as high, as in hypokalaemia.
    boolean apart = centre - marks.tPeak() > BlockedT.MOST_HUMP_DISTANCE_MILLIS + 40;
    double share = draws.factor(0.08, apart ? 0.7 : 0.3);
    for (float[] lead : draft.leads()) {
      double height =
          share * (Draft.valueAt(lead, marks.tPeak()) - Draft.valueAt(lead, marks.tOff()));
      for (int i = Draft.index(centre - halfWidth); i < Draft.index(centre + halfWidth); i++) {
        double x = Math.min(1, Math.abs(Draft.millisAt(i) - centre) / halfWidth);
        lead[i] += (float) (height * (1 - x * x) * (1 - x * x));
      }
    }
  }

  /** Leaves what fibrillation leaves in an average: a little ripple at 4 to 9 Hz. */
  private void removeP(Draft draft) {
    int from = Draft.index(draft.marks().pOn() - draws.between(12, 40));
    int to = Draft.index(draft.marks().qrsOn() - draws.between(4, 16));
    double cyclesPerMilli = draws.between(0.004, 0.009);
    for (float[] lead : draft.leads()) {
      for (int i = from; i < to; i++) {
        lead[i] = lead[from] + (lead[to] - lead[from]) * (i - from) / (to - from);
      }
      double ripple = Draft.qrsSize(lead, Draft.R_INDEX) * draws.factor(0.002, 0.015);
      double phase = draws.between(0, 1);
      for (int i = 0; i < lead.length; i++) {
        lead[i] +=
            (float)
                (ripple
                    * StrictMath.sin(2 * Math.PI * (phase + cyclesPerMilli * Draft.millisAt(i))));
      }
    }
  }
}
