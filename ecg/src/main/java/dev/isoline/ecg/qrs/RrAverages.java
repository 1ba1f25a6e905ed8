package dev.isoline.ecg.qrs;

import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;

/**
 * The two RR averages of Pan and Tompkins, in samples: of the last eight intervals, and of the last
 * eight that were regular, that is from 92 to 116 % of that second average.
 */
final class RrAverages {

  private static final int COUNT = 8;
  private static final int UNKNOWN = SampleCounts.ofMillis(1000);

  private final int[] recent;
  private final int[] regular;
  private int irregularInARow;

  RrAverages() {
    recent = new int[COUNT];
    regular = new int[COUNT];
  }

  RrAverages(StateReader in) {
    recent = in.readInts();
    regular = in.readInts();
    irregularInARow = in.readInt();
  }

  void save(StateWriter out) {
    out.writeInts(recent).writeInts(regular).writeInt(irregularInARow);
  }

  void add(int rr) {
    double expected = mean(regular);
    push(recent, rr);
    if (regular[0] == 0 || (rr >= 0.92 * expected && rr <= 1.16 * expected)) {
      push(regular, rr);
      irregularInARow = 0;
    } else if (++irregularInARow >= COUNT) {
      // The rate has changed for good, or the rhythm has no regular intervals.
      System.arraycopy(recent, 0, regular, 0, COUNT);
      irregularInARow = 0;
    }
  }

  double expected() {
    return mean(regular);
  }

  private static void push(int[] intervals, int rr) {
    System.arraycopy(intervals, 0, intervals, 1, COUNT - 1);
    intervals[0] = rr;
  }

  private static double mean(int[] intervals) {
    int sum = 0;
    int count = 0;
    while (count < COUNT && intervals[count] > 0) {
      sum += intervals[count++];
    }
    return count == 0 ? UNKNOWN : (double) sum / count;
  }
}
