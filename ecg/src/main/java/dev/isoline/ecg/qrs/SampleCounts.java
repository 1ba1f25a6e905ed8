package dev.isoline.ecg.qrs;

import dev.isoline.ecg.Strip;

/** Converts times to counts of samples at the rate of the blocks. */
final class SampleCounts {

  private SampleCounts() {}

  static int ofMillis(double millis) {
    return (int) Math.round(millis * Strip.RATE_HZ / 1000);
  }
}
