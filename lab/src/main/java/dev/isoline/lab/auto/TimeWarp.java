package dev.isoline.lab.auto;

import dev.isoline.ecg.Marks;
import dev.isoline.ecg.Strip;
import java.util.Arrays;

/**
 * Moves, slows and hastens the parts of a beat, and cuts a strip from it. Long QT is rare in the
 * data and is the case that matters, so ST and T are often stretched far, at times into the next P.
 */
final class TimeWarp {

  private static final double FAR_MILLIS = 4000;
  private static final double LATEST_T_OFF_MILLIS = 800;
  private static final double EARLIEST_P_ON_MILLIS = -470;

  /** Times before and after the warp, joined by straight lines. */
  private final double[] source;

  private final double[] target;
  private final Draft draft;

  /** From here on the signal keeps its place instead of making way; NaN if it makes way. */
  private final double fixedFromMillis;

  private TimeWarp(Draft draft, boolean longQt, RandomDraws draws) {
    this.draft = draft;
    Marks marks = draft.marks();
    double qrsOn = known(marks.qrsOn(), -50);
    double qrsOff = Math.max(known(marks.qrsOff(), 50), qrsOn + 40);
    double tOff = Math.max(known(marks.tOff(), 380), qrsOff + 120);
    double beforeQrs = qrsOn - draws.between(4, 24);
    double afterP = Math.min(known(marks.pOff(), beforeQrs), beforeQrs - 12);
    double beforeP = Math.min(known(marks.pOn(), -220) - draws.between(15, 80), afterP - 20);
    double afterQrs = qrsOff + draws.between(5, 40);
    double midSt = afterQrs + draws.between(0.1, 0.4) * (tOff - afterQrs);
    double afterT = tOff + draws.between(20, 90);
    double nextP = Math.max(afterT + 20, known(draft.rrAfterMillis(), 850) - 240);
    source =
        new double[] {
          -FAR_MILLIS, beforeP, afterP, beforeQrs, afterQrs, midSt, afterT, nextP, FAR_MILLIS
        };

    double pace = draws.factor(0.85, 1.17);
    double stretch = longQt ? draws.between(1, 2) : draws.factor(0.85, 1.15);
    boolean onlySt = draws.chance(0.2);
    double rest = draws.factor(stretch > 1.2 ? 0.25 : 0.5, 1.5);
    double[] slopes = {
      draws.factor(0.7, 1.3),
      draws.factor(0.85, 1.2),
      draws.chance(0.12)
          ? 1 + draws.between(0, 130) / (beforeQrs - afterP)
          : draws.factor(0.7, 1.4),
      draws.factor(0.88, 1.15),
      onlySt ? 1 + (stretch - 1) * (tOff - afterQrs) / (midSt - afterQrs) : stretch,
      onlySt ? 1 : stretch,
      rest,
      1
    };
    target = new double[source.length];
    for (int i = 0; i < slopes.length; i++) {
      target[i + 1] = target[i] + pace * slopes[i] * (source[i + 1] - source[i]);
    }
    // The R mark of a ward's detector may sit anywhere on the QRS.
    double newR =
        draws.chance(0.4)
            ? qrsOn + draws.between(0.2, 0.8) * (qrsOff - qrsOn)
            : draws.between(-8, 8);
    double origin = along(source, target, newR);
    Arrays.setAll(target, i -> target[i] - origin);
    boolean room =
        along(source, target, tOff) < draft.rrAfterMillis() - 90
            && afterT < draft.rrAfterMillis() - 80;
    fixedFromMillis = stretch > 1.15 && room && draws.chance(0.4) ? afterT : Double.NaN;
  }

  /** The draft under a random warp that keeps its marks inside the strip. */
  static Example of(Draft draft, boolean longQt, RandomDraws draws) {
    TimeWarp warp = new TimeWarp(draft, longQt, draws);
    for (int tries = 0; tries < 8 && !warp.fits(); tries++) {
      warp = new TimeWarp(draft, longQt, draws);
    }
    return warp.cut();
  }

  private boolean fits() {
    return !(warped(draft.marks().tOff()) > LATEST_T_OFF_MILLIS)
        && !(warped(draft.marks().pOn()) < EARLIEST_P_ON_MILLIS);
  }

  private Example cut() {
    boolean fixed = !Double.isNaN(fixedFromMillis);
    float[][] leads = new float[draft.leads().length][Strip.LENGTH];
    for (int i = 0; i < Strip.LENGTH; i++) {
      double millis = Strip.millisAt(i);
      double from = along(target, source, millis);
      for (int lead = 0; lead < leads.length; lead++) {
        float[] samples = draft.leads()[lead];
        leads[lead][i] = Draft.valueAt(samples, fixed ? Math.min(from, fixedFromMillis) : from);
        if (fixed && millis > fixedFromMillis) {
          leads[lead][i] +=
              Draft.valueAt(samples, millis) - Draft.valueAt(samples, fixedFromMillis);
        }
      }
    }
    double rrAfterMillis = fixed ? draft.rrAfterMillis() : warped(draft.rrAfterMillis());
    return new Example(
        new Strip(leads, -warped(-draft.rrBeforeMillis()), rrAfterMillis, 1),
        Marks.of(Arrays.stream(draft.marks().toArray()).map(this::warped).toArray()),
        draft.withoutP());
  }

  private double warped(double millis) {
    return along(source, target, millis);
  }

  /** Maps a time along straight lines between pairs of ascending knots. */
  static double along(double[] from, double[] to, double x) {
    int i = 0;
    while (i < from.length - 2 && x > from[i + 1]) {
      i++;
    }
    return to[i] + (x - from[i]) * (to[i + 1] - to[i]) / (from[i + 1] - from[i]);
  }

  private static double known(double millis, double otherwise) {
    return Double.isNaN(millis) ? otherwise : millis;
  }
}
