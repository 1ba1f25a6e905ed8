package dev.isoline.records.internal.csv;

import dev.isoline.records.VoltageUnit;
import dev.isoline.records.internal.source.LeadNames;
import dev.isoline.records.text.Texts;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What stands above a column: {@code ecg [uV]}, {@code time_s}, {@code II (mV)}.
 *
 * @param unit empty where none is given
 */
record Heading(String name, String unit) {

  static final Heading NONE = new Heading("", "");

  private static final int MAX_LENGTH = 120;
  private static final Pattern BRACKETED = Pattern.compile("(.*?)\\s*[(\\[]\\s*(.*?)\\s*[)\\]]");
  private static final Pattern SUFFIXED =
      Pattern.compile("(.+?)(?:\\s+in\\s+|[\\s_/,.-]+)([^\\s_/,.-]+)");
  private static final Pattern JOINED =
      Pattern.compile("(?i)(ecg|ekg|time|timestamp|elapsed)(\\p{L}+)");
  private static final Pattern SAMPLE_INTERVAL = Pattern.compile("(\\d*\\.\\d+) ?sec");
  private static final Pattern OTHER_UNIT =
      Pattern.compile("mmhg|kpa|cmh2o|%|bpm|m?g|m/s.*|dps|°?[cf]|nu|ohms?|l/min|[hms:./dy ]{7,}|#");
  private static final Pattern NO_UNIT = Pattern.compile("adu|adc|counts?|raw|lsb|a\\.?u\\.?|-");

  private static final Pattern TIME =
      Pattern.compile(
          ".*(time|zeit|temps|tiempo|tempo|tijd|czas|время|時間|时间|stamp|elapsed|clock|date|datum).*"
              + "|t|ts|tid|hora|aika");
  private static final Pattern ROW_NUMBER =
      Pattern.compile(
          "#|n|k|no\\.?|nr\\.?|id|unnamed.*|(sample|frame|row|packet)s?[ _.]?(#|n[or]\\.?|num\\w*|id\\w*)?"
              + "|.*(index|counter)|idx|seq\\w*|sample interval");
  private static final Pattern ANY_SIGNAL =
      Pattern.compile(
          "(value|val|voltage|amplitude|signal|sig|data|wert|spannung|valeur|raw|y|ch|chan|channel"
              + "|kanal|col|column)s?[ _.]?\\d{0,2}");

  static Heading of(String cell) {
    String text = Texts.shortened(cell.replaceFirst("^#\\s*(?=\\S)", ""), MAX_LENGTH);
    // A lone V is the chest lead of a bedside monitor as often as it is volts.
    if (isUnit(text) && !text.equalsIgnoreCase("v") && !text.equals("#")) {
      return new Heading("", text);
    }
    Matcher bracketed = BRACKETED.matcher(text);
    if (bracketed.matches() && isUnit(bracketed.group(2))) {
      return new Heading(bracketed.group(1), bracketed.group(2));
    }
    for (Pattern pattern : new Pattern[] {SUFFIXED, JOINED}) {
      Matcher parts = pattern.matcher(text);
      if (parts.matches()) {
        Heading split = new Heading(parts.group(1), parts.group(2));
        boolean voltage = split.voltageUnit().isPresent() && !split.unit.equalsIgnoreCase("v");
        if (voltage || (split.isTime() && !Double.isNaN(split.secondsPerTick()))) {
          return split;
        }
      }
    }
    return new Heading(text, "");
  }

  /** Whether a cell could stand in a row of units. */
  static boolean isUnit(String cell) {
    Heading heading = new Heading("", unbracketed(cell));
    String unit = folded(heading.unit);
    return heading.voltageUnit().isPresent()
        || !Double.isNaN(heading.secondsPerTick())
        || OTHER_UNIT.matcher(unit).matches()
        || NO_UNIT.matcher(unit).matches();
  }

  Heading withUnit(String cell) {
    return cell.isEmpty() || cell.equals("-") ? this : new Heading(name, unbracketed(cell));
  }

  Optional<VoltageUnit> voltageUnit() {
    return VoltageUnit.parse(unit);
  }

  /** The unit if it is one of something measured; converter counts have none. */
  String physicalUnit() {
    return NO_UNIT.matcher(folded(unit)).matches() ? "" : unit;
  }

  boolean isConverterCounts() {
    return folded(unit).matches("adu|adc|counts?|lsb");
  }

  /** What a 1 in this column is in seconds; NaN unless its unit is one of time. */
  double secondsPerTick() {
    String word = folded(unit);
    Matcher interval = SAMPLE_INTERVAL.matcher(word);
    if (interval.matches()) {
      return Double.parseDouble(interval.group(1));
    }
    return switch (word.replaceFirst("(secs?|se[ck]ond[eso]{0,2}|sek|sekunden?|segundos?)$", "s")) {
      case "s" -> 1;
      case "ms", "millis" -> 1e-3;
      case "us", "μs", "µs", "micros", "mikros" -> 1e-6;
      case "ns", "nanos" -> 1e-9;
      case "min", "minutes" -> 60;
      case "h", "hours" -> 3600;
      default -> Double.NaN;
    };
  }

  boolean isTime() {
    return name.isEmpty()
        ? !Double.isNaN(secondsPerTick())
        : voltageUnit().isEmpty() && TIME.matcher(folded(name)).matches();
  }

  boolean isRowNumber() {
    return ROW_NUMBER.matcher(folded(name)).matches();
  }

  /** Whether this says that the column is an ECG or a voltage. */
  boolean isEcgOrVoltage() {
    return LeadNames.isEcg(name) || voltageUnit().isPresent();
  }

  /** A word such as "value" or "ch1", which could head any signal. */
  boolean isAnySignal() {
    return ANY_SIGNAL.matcher(folded(name)).matches();
  }

  /** Whether this is recognisably a heading, and not just any text. */
  boolean isKnown() {
    return isTime() || isRowNumber() || isEcgOrVoltage() || isAnySignal();
  }

  private static String unbracketed(String cell) {
    return cell.replaceFirst("^[(\\[]\\s*+(.*)[)\\]]$", "$1").strip();
  }

  private static String folded(String text) {
    return text.toLowerCase(Locale.ROOT);
  }
}
