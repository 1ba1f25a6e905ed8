package dev.isoline.ecg.track;

import dev.isoline.ecg.AveragedBeat;
import dev.isoline.ecg.Marks;
import dev.isoline.ecg.Strip;
import java.util.function.DoubleUnaryOperator;

/**
 * How a marked beat must be moved and stretched to lie on a later one.
 *
 * <p>The QRS complexes are lined up first. Then the marked ST-T is stretched in time from the end
 * of the QRS until it fits best, as in Berger et al. (Circulation 1997). Each lead may also change
 * its level and its height, which is the simplest form of the two-dimensional warping of Schmidt et
 * al. (IEEE Trans Biomed Eng 2014). Unlike theirs, both beats are averages.
 *
 * @param shiftMillis how much later the QRS lies after its R mark
 * @param qrsLikeness the correlation of the two QRS complexes, as a mean over the leads
 * @param stretchMillis how much longer the QT is
 * @param misfit the share of the later ST-T that the stretched one does not explain, from 0 to 1
 */
record Warp(double shiftMillis, double qrsLikeness, double stretchMillis, double misfit) {

  static final Warp NONE = new Warp(0, 0, 0, 1);

  private static final int QRS_HALF = 18;
  private static final int LARGEST_SHIFT = 24;
  private static final double LARGEST_STRETCH_MILLIS = 240;
  private static final double LARGEST_P_MOVE_MILLIS = 100;
  private static final double STEP_MILLIS = 8;
  private static final double FROM_SHARE = 0.1;
  private static final double SLOPE_SHARE = 0.95;
  private static final double AFTER_QRS_MILLIS = 32;
  private static final double AFTER_T_MILLIS = 48;

  /** Differences of about this many µV are noise, also between two flat waves. */
  private static final double NOISE_POWER = 15 * 15;

  private static final double LARGEST_GAIN = 2;

  /** A large stretch must fit this much better than none, so that a ramp or noise moves nothing. */
  private static final double STRETCH_COST = 8;

  private static final double LARGE_STRETCH_MILLIS = 50;
  private static final double LEAST_MISFIT = 0.005;

  /** A second hump is small beside the first and yet moves the T end far, so it counts more. */
  private static final double NEW_WAVE_WEIGHT = 10;

  /** Fits on the leads that the two beats share. The marked beat needs its QRS and its T end. */
  static Warp of(AveragedBeat marked, AveragedBeat later) {
    LeadPairs pairs = LeadPairs.of(marked, later);
    Marks marks = marked.marks();
    if (pairs.count() == 0 || !(marks.tOff() > marks.qrsOff())) {
      return NONE;
    }
    double shift = least(at -> -qrsLikeness(pairs, (int) at), LARGEST_SHIFT, 1);
    double shiftMillis = shift * Strip.MILLIS_PER_SAMPLE;
    double pivot = marks.qrsOff();
    double from = pivot + FROM_SHARE * (marks.tOff() - pivot);
    double to = Math.min(marks.tOff() + AFTER_T_MILLIS, clearUntil(marked));
    double length = Math.min(marks.tOff(), lastSlope(pairs, from, to) + AFTER_T_MILLIS) - pivot;
    double laterTo = clearUntil(later);
    DoubleUnaryOperator misfit =
        stretch -> {
          double scale = 1 + stretch / length;
          double end = Math.min(to, pivot + (laterTo - shiftMillis - pivot) / scale);
          return scale < 0.5 || scale > 2 || end - from < 0.6 * (to - from)
              ? 1
              : misfit(pairs, from, end, millis -> shiftMillis + pivot + (millis - pivot) * scale);
        };
    double stretch =
        least(
            at -> (misfit.applyAsDouble(at) + LEAST_MISFIT) * cost(at),
            LARGEST_STRETCH_MILLIS,
            STEP_MILLIS);
    double inside = misfit.applyAsDouble(stretch);
    double move = shiftMillis + stretch;
    double beyond = 0;
    double laterEnd = Math.min(later.marks().tOff() + AFTER_T_MILLIS, laterTo) - move;
    if (laterEnd > to + AFTER_QRS_MILLIS) {
      // The later T end is read past the fitted stretch. A new wave there is a change of shape.
      DoubleUnaryOperator map =
          millis -> millis + shiftMillis + stretch * Math.min(1, (millis - pivot) / length);
      double end = Math.min(laterEnd, clearUntil(marked));
      beyond = misfit(pairs, from, end, map) - misfit(pairs, from, to, map);
    }
    return new Warp(
        shiftMillis,
        qrsLikeness(pairs, (int) Math.round(shift)),
        stretch,
        Math.min(1, inside + NEW_WAVE_WEIGHT * Math.max(0, beyond)));
  }

  private static double cost(double stretchMillis) {
    double size = stretchMillis / LARGE_STRETCH_MILLIS;
    return 1 + STRETCH_COST * size * size / (1 + size * size);
  }

  /** How much later the T end lies after its R mark. */
  double tEndMoveMillis() {
    return shiftMillis + stretchMillis;
  }

  /** How far a stretch before the QRS has moved; NaN if the later beat has nothing like it. */
  double pMoveMillis(AveragedBeat marked, AveragedBeat later, double from, double to) {
    LeadPairs pairs = LeadPairs.of(marked, later);
    DoubleUnaryOperator misfit =
        move -> misfit(pairs, from, to, millis -> millis + shiftMillis + move);
    double move =
        least(
            at -> misfit.applyAsDouble(at) + Math.abs(at) / 1000,
            LARGEST_P_MOVE_MILLIS,
            STEP_MILLIS / 2);
    return misfit.applyAsDouble(move) < 0.3 ? shiftMillis + move : Double.NaN;
  }

  /**
   * Where the marked ST-T has all but finished moving. A T end that lies far beyond, on flat
   * signal, moves as far as the wave does and is not stretched further.
   */
  private static double lastSlope(LeadPairs pairs, double from, double to) {
    int first = (int) Math.max(2, Strip.indexAt(from));
    int last = (int) Math.min(Strip.LENGTH - 3, Strip.indexAt(to));
    double[] sums = new double[Strip.LENGTH];
    for (int i = first; i <= last; i++) {
      sums[i] = sums[i - 1];
      for (float[] lead : pairs.marked()) {
        sums[i] += (lead[i + 2] - lead[i - 2]) * (lead[i + 2] - lead[i - 2]);
      }
    }
    int index = first;
    while (index < last && sums[index] < SLOPE_SHARE * sums[last]) {
      index++;
    }
    return Strip.millisAt(index);
  }

  /** The next beat moves with the rate and not with the QT, so it is kept out of the fit. */
  private static double clearUntil(AveragedBeat beat) {
    Marks marks = beat.marks();
    double nextQrs = beat.strip().rrAfterMillis() + marks.qrsOn() - AFTER_QRS_MILLIS;
    double nextP = beat.strip().rrAfterMillis() + marks.pOn();
    double end = Strip.millisAt(Strip.LENGTH - 2);
    end = nextQrs < end ? nextQrs : end;
    return nextP < end ? Math.max(nextP, 0.7 * end) : end;
  }

  private static double qrsLikeness(LeadPairs pairs, int shift) {
    double sum = 0;
    for (int lead = 0; lead < pairs.count(); lead++) {
      float[] a = pairs.marked()[lead];
      float[] b = pairs.later()[lead];
      double product = 0;
      double aEnergy = 1;
      double bEnergy = 1;
      for (int i = Strip.R_INDEX - QRS_HALF; i <= Strip.R_INDEX + QRS_HALF; i++) {
        double aSlope = a[i + 2] - a[i - 2];
        double bSlope = b[i + shift + 2] - b[i + shift - 2];
        product += aSlope * bSlope;
        aEnergy += aSlope * aSlope;
        bEnergy += bSlope * bSlope;
      }
      sum += product / Math.sqrt(aEnergy * bEnergy);
    }
    return sum / pairs.count();
  }

  /** Compares a stretch of the marked beat with the later beat at the times that it maps to. */
  private static double misfit(LeadPairs pairs, double from, double to, DoubleUnaryOperator map) {
    int count = (int) ((to - from) / STEP_MILLIS) + 1;
    double unexplained = 0;
    double total = 0;
    for (int lead = 0; lead < pairs.count() && count > 4; lead++) {
      double aSum = 0;
      double bSum = 0;
      double aPower = 0;
      double bPower = 0;
      double product = 0;
      for (int i = 0; i < count; i++) {
        double a = at(pairs.marked()[lead], Strip.indexAt(from + i * STEP_MILLIS));
        double b =
            at(pairs.later()[lead], Strip.indexAt(map.applyAsDouble(from + i * STEP_MILLIS)));
        aSum += a;
        bSum += b;
        aPower += a * a;
        bPower += b * b;
        product += a * b;
      }
      aPower -= aSum * aSum / count;
      bPower -= bSum * bSum / count;
      product -= aSum * bSum / count;
      double gain = Math.max(1 / LARGEST_GAIN, Math.min(LARGEST_GAIN, product / (aPower + 1)));
      unexplained += bPower - 2 * gain * product + gain * gain * aPower;
      total += bPower + NOISE_POWER * count;
    }
    return total == 0 ? 1 : Math.min(1, unexplained / total);
  }

  private static double at(float[] samples, double index) {
    double inside = Math.max(0, Math.min(samples.length - 1.001, index));
    int whole = (int) inside;
    return samples[whole] + (inside - whole) * (samples[whole + 1] - samples[whole]);
  }

  /** Where a cost is least within a reach of 0: the best step, refined by a parabola. */
  private static double least(DoubleUnaryOperator cost, double reach, double step) {
    double best = 0;
    double bestCost = cost.applyAsDouble(0);
    for (double at = -reach; at <= reach; at += step) {
      double here = cost.applyAsDouble(at);
      if (here < bestCost) {
        best = at;
        bestCost = here;
      }
    }
    double before = cost.applyAsDouble(best - step);
    double after = cost.applyAsDouble(best + step);
    boolean valley = before > bestCost && after > bestCost;
    return valley ? best + step * (before - after) / (2 * (before + after - 2 * bestCost)) : best;
  }
}
