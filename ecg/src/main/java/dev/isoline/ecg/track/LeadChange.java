package dev.isoline.ecg.track;

import dev.isoline.ecg.AveragedBeat;
import dev.isoline.ecg.Marks;
import dev.isoline.ecg.Strip;
import dev.isoline.ecg.stage.Statistics;
import java.util.stream.IntStream;

/** Tells from two averaged beats whether they were taken on other leads. */
final class LeadChange {

  private static final double SAME_QRS = 0.94;

  /** The logarithm of a ratio of heights: about 1.4. */
  private static final double SAME_HEIGHT = 0.35;

  private static final double SAME_WIDTH_MILLIS = 20;
  private static final double SAME_P = 0.1;
  private static final int P_REACH = 8;
  private static final double NOISE_POWER = 100;

  private LeadChange() {}

  /**
   * Other names decide. So does a QRS of another shape or height, unless it also has another width
   * after the same P wave or none: that is a change of conduction.
   */
  static boolean between(AveragedBeat before, AveragedBeat after) {
    if (!before.leads().stream()
        .sorted()
        .toList()
        .equals(after.leads().stream().sorted().toList())) {
      return true;
    }
    LeadPairs pairs = LeadPairs.of(before, after);
    Marks a = before.marks();
    Marks b = after.marks();
    double height =
        IntStream.range(0, pairs.count())
            .mapToDouble(lead -> height(pairs.marked()[lead], a) / height(pairs.later()[lead], b))
            .map(ratio -> Math.abs(StrictMath.log(ratio)))
            .average()
            .orElse(0);
    boolean otherQrs = height > SAME_HEIGHT || Warp.of(before, after).qrsLikeness() < SAME_QRS;
    return otherQrs
        && (Math.abs(a.qrsMillis() - b.qrsMillis()) < SAME_WIDTH_MILLIS
            || pDifference(pairs, a, b) > SAME_P);
  }

  private static double height(float[] lead, Marks marks) {
    var qrs =
        IntStream.rangeClosed(index(marks.qrsOn()), index(marks.qrsOff()))
            .mapToDouble(i -> lead[i])
            .summaryStatistics();
    return Math.max(1, qrs.getMax() - qrs.getMin());
  }

  /** From 0 for the same P waves to about 1 for unrelated ones; 0 if either beat has none. */
  private static double pDifference(LeadPairs pairs, Marks before, Marks after) {
    if (!(before.pOff() > before.pOn()) || Double.isNaN(after.pOn())) {
      return 0;
    }
    double least = 1;
    int move = index(after.pOn()) - index(before.pOn());
    for (int shift = move - P_REACH; shift <= move + P_REACH; shift++) {
      double difference = 0;
      double power = NOISE_POWER;
      for (int lead = 0; lead < pairs.count(); lead++) {
        double[] a = cut(pairs.marked()[lead], before, 0);
        double[] b = cut(pairs.later()[lead], before, shift);
        difference +=
            variance(IntStream.range(0, a.length).mapToDouble(i -> a[i] - b[i]).toArray());
        power += variance(a) + variance(b);
      }
      least = Math.min(least, difference / power);
    }
    return least;
  }

  private static double[] cut(float[] lead, Marks marks, int shift) {
    return IntStream.rangeClosed(index(marks.pOn()), index(marks.pOff()))
        .mapToDouble(i -> lead[Math.max(0, Math.min(Strip.LENGTH - 1, i + shift))])
        .toArray();
  }

  private static double variance(double[] values) {
    double deviation = Statistics.deviation(values);
    return deviation * deviation;
  }

  private static int index(double millis) {
    return (int) Math.max(0, Math.min(Strip.LENGTH - 1, Strip.indexAt(millis)));
  }
}
