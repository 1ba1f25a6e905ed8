package dev.isoline.lab.auto;

import dev.isoline.ecg.Marks;

/**
 * Changes the size of waves, takes P away and adds U waves. Every edit fades in and out at a random
 * distance from the marks: a corner exactly at a mark would give the answer away.
 */
final class WaveEdits {

  private static final double FADE_MILLIS = 60;

  private final RandomDraws dice;

  WaveEdits(RandomDraws dice) {
    this.dice = dice;
  }

  Draft apply(Draft draft) {
    Marks marks = draft.marks();
    if (marks.qtMillis() > 0 && marks.qrsMillis() > 0) {
      if (dice.chance(0.5)) {
        double end = marks.tOff() + dice.between(60, 200);
        scale(
            draft, marks.qrsOff() + dice.between(0, 30), end, dice.factor(0.35, 2.2), FADE_MILLIS);
      }
      if (dice.chance(0.08)) {
        addU(draft);
      }
    }
    if (marks.prMillis() > 0 && marks.pOff() < marks.qrsOn()) {
      if (dice.chance(0.07)) {
        removeP(draft);
        return draft.lessP();
      }
      if (dice.chance(0.4)) {
        double start = marks.pOn() - dice.between(30, 120);
        scale(draft, start, marks.qrsOn() - dice.between(0, 10), dice.factor(0.5, 1.8), 25);
      }
    }
    return draft;
  }

  private void scale(
      Draft draft, double fromMillis, double toMillis, double gain, double fadeMillis) {
    for (float[] lead : draft.leads()) {
      double extra = gain * dice.factor(0.75, 1.33) - 1;
      float level = Draft.valueAt(lead, draft.marks().qrsOn() - 8);
      for (int i = index(fromMillis); i < index(toMillis); i++) {
        double millis = Draft.millisAt(i);
        double inside = Math.min(millis - fromMillis, toMillis - millis) / fadeMillis;
        double x = Math.max(0, Math.min(1, inside));
        lead[i] += (float) (extra * x * x * (3 - 2 * x) * (lead[i] - level));
      }
    }
  }

  private void addU(Draft draft) {
    Marks marks = draft.marks();
    double halfWidth = dice.between(60, 110);
    double centre = marks.tOff() + halfWidth + dice.between(-10, 40);
    if (Double.isNaN(marks.tPeak()) || centre + halfWidth > draft.rrAfterMillis() - 150) {
      return;
    }
    double share = dice.between(0.05, 0.35);
    for (float[] lead : draft.leads()) {
      double height =
          share * (Draft.valueAt(lead, marks.tPeak()) - Draft.valueAt(lead, marks.tOff()));
      for (int i = index(centre - halfWidth); i < index(centre + halfWidth); i++) {
        double x = Math.min(1, Math.abs(Draft.millisAt(i) - centre) / halfWidth);
        lead[i] += (float) (height * (1 - x * x) * (1 - x * x));
      }
    }
  }

  /** Leaves what fibrillation leaves in an average: a little ripple at 4 to 9 Hz. */
  private void removeP(Draft draft) {
    int from = index(draft.marks().pOn() - dice.between(12, 40));
    int to = index(draft.marks().qrsOn() - dice.between(4, 16));
    double cyclesPerMilli = dice.between(0.004, 0.009);
    for (float[] lead : draft.leads()) {
      for (int i = from; i < to; i++) {
        lead[i] = lead[from] + (lead[to] - lead[from]) * (i - from) / (to - from);
      }
      double ripple = Draft.qrsSize(lead, MarkedShape.R_INDEX) * dice.factor(0.002, 0.015);
      double phase = dice.between(0, 1);
      for (int i = 0; i < lead.length; i++) {
        lead[i] +=
            (float)
                (ripple
                    * StrictMath.sin(2 * Math.PI * (phase + cyclesPerMilli * Draft.millisAt(i))));
      }
    }
  }

  private static int index(double millis) {
    return (int) Math.max(0, Math.min(MarkedShape.LENGTH - 1, Draft.indexAt(millis)));
  }
}
