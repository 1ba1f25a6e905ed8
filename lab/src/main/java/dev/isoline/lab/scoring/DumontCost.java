package dev.isoline.lab.scoring;

import dev.isoline.ecg.stage.Statistics;
import java.util.List;

/**
 * The cost of Dumont, Hernández and Carrault (2010): for each mark, three criteria, each divided by
 * the best value published before (their Table I). Matching those on all seven marks costs 21.
 *
 * <p>The paper takes its "specificity" from Martínez et al., where it is the positive predictivity
 * on marked beats: a wave found on a marked beat that lacks it is false. The mean error counts by
 * its size. A mark that is never found costs as if its errors filled the matching window.
 *
 * @param detection the part for the distance from perfect sensitivity and predictivity
 * @param bias the part for the mean error
 * @param deviation the part for the records' deviations, weighted by their beats
 */
public record DumontCost(double detection, double bias, double deviation) {

  private static final double[] BEST_DETECTION = {0.089, 0.089, 0.089, 0.07, 0.07, 0.022, 0.022};
  private static final double[] BEST_BIAS_MILLIS = {2.7, 3.6, 0.1, 3.6, 0.8, 0.2, 1.6};
  private static final double[] BEST_SD_MILLIS = {13.3, 10.6, 12.3, 7.7, 8.3, 13.9, 18.1};

  public static DumontCost of(List<RecordErrors> records) {
    return of(records, Point.ALL);
  }

  /** The cost of some marks only, as each stage of the paper's tuning uses it. */
  public static DumontCost of(List<RecordErrors> records, List<Point> points) {
    DumontCost sum = new DumontCost(0, 0, 0);
    for (Point point : points) {
      sum = sum.plus(ofPoint(records, point));
    }
    return sum;
  }

  public double total() {
    return detection + bias + deviation;
  }

  private DumontCost plus(DumontCost other) {
    return new DumontCost(
        detection + other.detection, bias + other.bias, deviation + other.deviation);
  }

  private static DumontCost ofPoint(List<RecordErrors> records, Point point) {
    double marked = 0;
    double hits = 0;
    double extra = 0;
    double errorSum = 0;
    double deviationSum = 0;
    for (RecordErrors record : records) {
      double[] errors = record.errors(point);
      marked += record.marked(point);
      extra += record.unmarkedButFound(point);
      hits += errors.length;
      errorSum += errors.length > 0 ? errors.length * Statistics.mean(errors) : 0;
      deviationSum += errors.length > 1 ? errors.length * Statistics.sampleDeviation(errors) : 0;
    }
    double missedShare = 1 - (marked > 0 ? hits / marked : 1);
    double falseShare = extra / Math.max(hits + extra, 1);
    double neverFound = marked > 0 ? RecordErrors.WINDOW_MILLIS : 0;
    int at = point.ordinal();
    return new DumontCost(
        Math.hypot(missedShare, falseShare) / BEST_DETECTION[at],
        (hits > 0 ? Math.abs(errorSum / hits) : neverFound) / BEST_BIAS_MILLIS[at],
        (hits > 0 ? deviationSum / hits : neverFound) / BEST_SD_MILLIS[at]);
  }
}
