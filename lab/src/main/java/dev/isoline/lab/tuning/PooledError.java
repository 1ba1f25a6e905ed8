package dev.isoline.lab.tuning;

import dev.isoline.lab.scoring.Interval;
import dev.isoline.lab.scoring.Point;
import dev.isoline.lab.scoring.RecordErrors;
import java.util.List;

/**
 * The error that a ward sees: the mean size of the error over all marks and intervals of all beats,
 * so a record that is steadily wrong counts in full. What is missed costs as much as the worst
 * error, which leaves nothing to gain by giving up on hard beats.
 */
public record PooledError(double sumMillis, int count) {

  public static final PooledError NONE = new PooledError(0, 0);

  /** Beyond this an error is no worse than no answer. */
  private static final double WORST_MILLIS = 100;

  /** The error of these marks, and of the intervals that end at one of them. */
  public static PooledError of(RecordErrors record, List<Point> points) {
    PooledError sum = NONE;
    for (Point point : points) {
      sum = sum.plus(of(record.errors(point), record.marked(point)));
    }
    for (Interval interval : Interval.values()) {
      if (points.contains(interval.end())) {
        sum = sum.plus(of(record.errors(interval), record.marked(interval)));
      }
    }
    if (points.contains(Point.P_PEAK)) {
      // An invented P wave brings three false marks; unmarked T waves are mostly still there.
      sum = sum.plus(new PooledError(3 * WORST_MILLIS * record.unmarkedButFound(Point.P_PEAK), 0));
    }
    return sum;
  }

  public static PooledError of(List<RecordErrors> records, List<Point> points) {
    return records.stream().map(record -> of(record, points)).reduce(NONE, PooledError::plus);
  }

  private static PooledError of(double[] errors, int marked) {
    double sum = WORST_MILLIS * (marked - errors.length);
    for (double error : errors) {
      sum += Math.min(Math.abs(error), WORST_MILLIS);
    }
    return new PooledError(sum, marked);
  }

  public PooledError plus(PooledError other) {
    return new PooledError(sumMillis + other.sumMillis, count + other.count);
  }

  public double meanMillis() {
    return sumMillis / Math.max(count, 1);
  }
}
