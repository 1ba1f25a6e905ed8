package dev.isoline.producers.gateway;

import java.util.OptionalDouble;

/** The units that samples may come in. */
final class VoltageUnit {
  static final String CHOICES = "uV, mV or V";

  private VoltageUnit() {}

  /** The microvolts in one of this unit, if it is a voltage. */
  static OptionalDouble microvolts(String unit) {
    // The two letters mu, and the ISO 11073 codes for microvolt and millivolt.
    return switch (unit) {
      case "uV", "uv", "\u00b5V", "\u03bcV", "266419" -> OptionalDouble.of(1);
      case "mV", "mv", "266418" -> OptionalDouble.of(1e3);
      case "V" -> OptionalDouble.of(1e6);
      default -> OptionalDouble.empty();
    };
  }
}
