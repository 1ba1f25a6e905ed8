package dev.isoline.schemas.mapping;

import org.jspecify.annotations.Nullable;

/** A value that was not measured is NaN in the signal chain and null on a topic. */
final class Measurements {

  private Measurements() {}

  static @Nullable Double orNull(double value) {
    return Double.isNaN(value) ? null : value;
  }

  static double orNaN(@Nullable Double value) {
    return value == null ? Double.NaN : value;
  }
}
