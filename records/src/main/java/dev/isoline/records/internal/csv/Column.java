package dev.isoline.records.internal.csv;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * One column of a table, as its first rows show it.
 *
 * @param values those of the first rows, NaN where there is none
 */
record Column(int index, Heading heading, Content content, char decimalMark, double[] values) {

  enum Content {
    NUMBERS,
    CLOCK_TIMES,
    TEXT,
    NOTHING;

    /** What most of these cells hold. */
    static Content of(List<String> cells) {
      List<String> filled = cells.stream().filter(cell -> !Cells.isMissing(cell)).toList();
      if (filled.isEmpty()) {
        return NOTHING;
      }
      if (2 * filled.stream().filter(Cells::isNumber).count() > filled.size()) {
        return NUMBERS;
      }
      return 2 * filled.stream().filter(Clock::isTime).count() > filled.size() ? CLOCK_TIMES : TEXT;
    }
  }

  static Column of(int index, Heading heading, List<String> cells, char usualMark) {
    Content content = Content.of(cells);
    char mark = Cells.decimalMark(cells, usualMark);
    double[] values = cells.stream().mapToDouble(reader(content, mark)).toArray();
    return new Column(index, heading, content, mark, values);
  }

  /** Reads the cells from the top down; NaN for one that holds no value. */
  ToDoubleFunction<String> reader() {
    return reader(content, decimalMark);
  }

  private static ToDoubleFunction<String> reader(Content content, char mark) {
    return content == Content.CLOCK_TIMES ? new Clock()::seconds : cell -> Cells.number(cell, mark);
  }

  /** The same without the first rows' values, which an open record need not hold on to. */
  Column bare() {
    return new Column(index, heading, content, decimalMark, new double[0]);
  }

  /** Whether the values go steadily up, as those of a time or a counter do. */
  boolean rises() {
    int up = steps(1);
    return up >= 2 && (heading.isTime() ? up > steps(-1) : up >= 50 * steps(-1));
  }

  boolean falls() {
    return steps(-1) >= Math.max(2, 50 * steps(1));
  }

  /** Whether the values go both up and down, as no time does. */
  boolean swings() {
    return 10 * Math.min(steps(1), steps(-1)) > Math.max(50, Math.max(steps(1), steps(-1)));
  }

  /** From the lowest value to the highest. */
  double span() {
    var range = Arrays.stream(values).filter(Double::isFinite).summaryStatistics();
    return range.getMax() - range.getMin();
  }

  /** Whether this column keeps time or counts rows, whether or not it does so well. */
  boolean isTimeOrCount() {
    if (content == Content.CLOCK_TIMES) {
      return true;
    }
    // "ecg_timestamp" is a time and "ECG time series" a lead.
    return heading.isEcgOrVoltage()
        ? heading.isTime() && steps(1) > 10 * steps(-1)
        : heading.isTime() || rises();
  }

  /** A lead that is empty or mostly unreadable still counts, so that it is not silently dropped. */
  boolean isSignal() {
    boolean anyNumber = Arrays.stream(values).anyMatch(Double::isFinite);
    return !isTimeOrCount()
        && (content == Content.NUMBERS
            || (heading.isEcgOrVoltage() && (content == Content.NOTHING || anyNumber)));
  }

  private int steps(int sign) {
    int count = 0;
    double previous = Double.NaN;
    for (double value : values) {
      if (!Double.isNaN(value)) {
        count += sign * (value - previous) > 0 ? 1 : 0;
        previous = value;
      }
    }
    return count;
  }
}
