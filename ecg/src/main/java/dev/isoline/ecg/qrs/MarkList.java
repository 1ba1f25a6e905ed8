package dev.isoline.ecg.qrs;

import java.util.Arrays;
import java.util.function.LongConsumer;

/** Collects marks without boxing them. */
final class MarkList implements LongConsumer {

  /** No two beats are closer than this many samples. */
  static final int MIN_RR = SampleCounts.ofMillis(160);

  private long[] marks = new long[4];
  private int count;

  @Override
  public void accept(long mark) {
    if (count == marks.length) {
      marks = Arrays.copyOf(marks, 2 * count);
    }
    marks[count++] = mark;
  }

  /** Those of the marks of a whole run that lie in it, and not too soon after the one before. */
  long[] admissible(long endIndex) {
    var admitted = new MarkList();
    long earliest = 0;
    for (long mark : toArray()) {
      if (mark >= earliest && mark < endIndex) {
        admitted.accept(mark);
        earliest = mark + MIN_RR;
      }
    }
    return admitted.toArray();
  }

  long[] toArray() {
    return Arrays.copyOf(marks, count);
  }
}
