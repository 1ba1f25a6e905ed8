package dev.isoline.records;

import java.util.Locale;
import java.util.Optional;

/** A unit in which a file may hold its samples. */
public enum VoltageUnit {
  NANOVOLT("nV", 1e-3),
  MICROVOLT("uV", 1),
  MILLIVOLT("mV", 1e3),
  VOLT("V", 1e6);

  private final String symbol;
  private final double microvolts;

  VoltageUnit(String symbol, double microvolts) {
    this.symbol = symbol;
    this.microvolts = microvolts;
  }

  /** The unit that a symbol or word names, in any letter case. */
  public static Optional<VoltageUnit> parse(String text) {
    String word =
        text.strip()
            .toLowerCase(Locale.ROOT)
            .replaceAll("â?[µμ]", "u")
            .replaceAll("[ _-]", "")
            .replaceFirst("volts?$", "v");
    return switch (word) {
      case "nv", "nanov" -> Optional.of(NANOVOLT);
      case "uv", "microv", "mikrov", "mcv", "muv", "мкв" -> Optional.of(MICROVOLT);
      case "mv", "milliv", "мв" -> Optional.of(MILLIVOLT);
      case "v" -> Optional.of(VOLT);
      default -> Optional.empty();
    };
  }

  public String symbol() {
    return symbol;
  }

  /** How many microvolts one of this unit is. */
  public double microvolts() {
    return microvolts;
  }
}
