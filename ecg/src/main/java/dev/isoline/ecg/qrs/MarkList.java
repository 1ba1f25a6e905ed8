package dev.isoline.ecg.qrs;

import java.util.Arrays;
import java.util.function.LongConsumer;

/** Collects marks without boxing them. */
final class MarkList implements LongConsumer {

  private long[] marks = new long[4];
  private int count;

  @Override
  public void accept(long mark) {
    if (count == marks.length) {
      marks = Arrays.copyOf(marks, 2 * count);
    }
    marks[count++] = mark;
  }

  long[] toArray() {
    return Arrays.copyOf(marks, count);
  }
}
