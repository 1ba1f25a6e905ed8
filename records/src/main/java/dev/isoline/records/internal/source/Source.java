package dev.isoline.records.internal.source;

import dev.isoline.records.CartReading;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An opened file of any format. */
public interface Source {

  List<Channel> channels();

  /** From the start of the record to its end, gaps included. */
  double seconds();

  /** Starts a pass over the channels at these positions. */
  Pass read(List<Integer> channels);

  /** What the device that made the file measured. */
  default CartReading cartReading() {
    return CartReading.NONE;
  }

  /** One pass over a file. */
  interface Pass {
    /** The next block, or null from the end on. */
    @Nullable Block next();
  }

  /**
   * The same stretch of time from each channel asked for, each at its own rate, with zero volts at
   * count 0.
   */
  record Block(double startSeconds, double seconds, double[] microvoltsPerCount, int[][] counts) {

    /** About how many samples of its fastest channel a reader puts in one block. */
    public static final int SAMPLES = 4096;

    /** A gap up to this long becomes missing samples; after a longer one a chunk starts later. */
    public static final double MAX_FILLED_SECONDS = 1;
  }
}
