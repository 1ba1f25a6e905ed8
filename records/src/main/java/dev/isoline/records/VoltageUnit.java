package dev.isoline.records;

import java.nio.charset.Charset;
import java.text.Normalizer;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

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

  /**
   * The unit that a symbol or word names, in any letter case. It may have been written in another
   * encoding and then read as Windows-1252, as µV in a Japanese file is.
   */
  public static Optional<VoltageUnit> parse(String text) {
    if (text.length() > 16 || text.chars().allMatch(c -> c < 128)) {
      return named(text);
    }
    byte[] bytes = text.getBytes(Charset.forName("windows-1252"));
    Stream<String> readings =
        Stream.of(
                "UTF-8",
                "Shift_JIS",
                "GBK",
                "EUC-KR",
                "Big5",
                "IBM437",
                "windows-1251",
                "windows-1253")
            .filter(Charset::isSupported)
            .map(name -> new String(bytes, Charset.forName(name)));
    return Stream.concat(Stream.of(text), readings)
        .flatMap(reading -> named(Normalizer.normalize(reading, Normalizer.Form.NFKC)).stream())
        .findFirst();
  }

  private static Optional<VoltageUnit> named(String text) {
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
