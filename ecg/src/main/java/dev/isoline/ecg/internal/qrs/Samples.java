package dev.isoline.ecg.internal.qrs;

import dev.isoline.ecg.Strip;

/** Converts times to counts of samples at the rate of the blocks. */
final class Samples {

  private Samples() {}

  static int ofMillis(double millis) {
    return (int) Math.round(millis * Strip.RATE_HZ / 1000);
  }
}
