package dev.isoline.records.internal.csv;

import java.util.Optional;

/**
 * Fits a line to all of a file's time stamps, by least squares within each run between gaps. One
 * step is not enough: 360 Hz rounded to milliseconds steps by 3, 3, 2, 3.
 */
final class TimeFit {

  private static final int MIN_STRETCH_ROWS = 500;
  private static final int MAX_GAPS_IN_A_ROW = 20;
  private static final double MAX_UNCERTAINTY = 0.05;

  private final Steps steps;
  private final double stretchRows;
  private double firstStamp = Double.NaN;
  private double lastStamp;
  private long lastRow;
  private double runStamps;
  private double meanRow;
  private double meanStamp;
  private double rowSquares;
  private double products;
  private double coveredTicks;
  private long stamps;
  private long gaps;
  private int gapsInARow;
  private double stretchStamp;
  private long stretchRow;
  private double shortestStep = Double.POSITIVE_INFINITY;
  private double longestStep;
  private Optional<String> fault = Optional.empty();

  TimeFit(Steps steps) {
    this.steps = steps;
    this.stretchRows = Math.max(MIN_STRETCH_ROWS, 100 * steps.grain() / steps.usual());
  }

  void add(long row, double absoluteStamp, long line) {
    if (stamps++ == 0) {
      firstStamp = absoluteStamp;
    }
    double stamp = absoluteStamp - firstStamp;
    double step = stamp - lastStamp;
    boolean startsRun = stamps == 1 || steps.isBackwards(step) || steps.isGap(step, row - lastRow);
    if (startsRun) {
      gaps++;
      if (steps.isBackwards(step)) {
        fail("time goes back on line " + line);
      } else if (++gapsInARow > MAX_GAPS_IN_A_ROW) {
        fail("the time between rows changes before line " + line);
      }
      runStamps = 0;
      stretchStamp = stamp;
      stretchRow = row;
    } else {
      gapsInARow = 0;
      coveredTicks += step;
    }
    lastStamp = stamp;
    lastRow = row;
    // Where stamps repeat, only the row at which one changes is known to be on time.
    if (startsRun ? !steps.rough() : step != 0) {
      fit((double) row, stamp);
    }
    if ((double) (row - stretchRow) >= stretchRows) {
      double local = (stamp - stretchStamp) / (double) (row - stretchRow);
      shortestStep = Math.min(shortestStep, local);
      longestStep = Math.max(longestStep, local);
      stretchStamp = stamp;
      stretchRow = row;
    }
  }

  /** Ticks from one row to the next. */
  double step() {
    return products / rowSquares;
  }

  double firstStamp() {
    return firstStamp;
  }

  /** From the first stamp to the last, gaps included. */
  double ticks() {
    return lastStamp;
  }

  long gaps() {
    return gaps - 1;
  }

  /** How far off the step may be, as a share of it. */
  double uncertainty() {
    return steps.grain() / coveredTicks;
  }

  /** Why these stamps do not show one steady rate. */
  Optional<String> fault() {
    double tolerance = steps.rough() ? 0.05 : 0.025;
    if (!(step() > 0) || 4 * gaps() > stamps) {
      fail("its time stamps are not evenly spaced");
    } else if (longestStep > step() * (1 + tolerance) || shortestStep < step() * (1 - tolerance)) {
      fail("its time stamps show a rate that changes");
    } else if (steps.rough() && uncertainty() > MAX_UNCERTAINTY) {
      fail("its time stamps are too coarse to give the rate");
    }
    return fault;
  }

  private void fit(double row, double stamp) {
    if (++runStamps == 1) {
      meanRow = row;
      meanStamp = stamp;
    }
    double rowOffset = row - meanRow;
    meanRow += rowOffset / runStamps;
    meanStamp += (stamp - meanStamp) / runStamps;
    rowSquares += rowOffset * (row - meanRow);
    products += rowOffset * (stamp - meanStamp);
  }

  private void fail(String cause) {
    fault = fault.or(() -> Optional.of(cause));
  }
}
