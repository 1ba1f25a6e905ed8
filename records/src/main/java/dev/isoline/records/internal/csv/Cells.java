package dev.isoline.records.internal.csv;

import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** Reads the numbers in cells. */
final class Cells {

  private static final Set<String> MISSING =
      Set.of(
          "",
          "-",
          "--",
          "?",
          // What the sketches for heart monitor boards print while an electrode is off.
          "!",
          "lead off",
          "leads off",
          "lead off!",
          "leads off!",
          "nan",
          "-nan",
          "na",
          "n/a",
          "#n/a",
          "#nv",
          "null",
          "none",
          "<na>",
          "inf",
          "-inf",
          "infinity",
          "-infinity",
          "#value!",
          "#div/0!",
          "#ref!",
          "#num!");

  private static final Pattern COULD_BE_THOUSANDS = Pattern.compile("[-+]?[1-9]\\d{0,2}[.,]\\d{3}");
  private static final int MAX_NUMBER_LENGTH = 64;

  private Cells() {}

  static boolean isMissing(String cell) {
    return MISSING.contains(cell.toLowerCase(Locale.ROOT));
  }

  /** Whether this is a number, with either decimal mark. */
  static boolean isNumber(String cell) {
    return !Double.isNaN(number(cell, '.')) || !Double.isNaN(number(cell, ','));
  }

  static boolean isValue(String cell) {
    return isNumber(cell) || Clock.isTime(cell);
  }

  /**
   * The decimal mark that a column's cells show, or else the fallback. "1,234" alone shows nothing.
   * Among whole numbers, and with no "0,123" or "1,23", it is a thousand and more.
   */
  static char decimalMark(Iterable<String> cells, char fallback) {
    int points = 0;
    int commas = 0;
    boolean anyWhole = false;
    char doubtful = 0;
    for (String cell : cells) {
      boolean withPoint = !Double.isNaN(number(cell, '.'));
      boolean withComma = !Double.isNaN(number(cell, ','));
      points += withPoint && !withComma ? 1 : 0;
      commas += withComma && !withPoint ? 1 : 0;
      if (withPoint && withComma && COULD_BE_THOUSANDS.matcher(cell).matches()) {
        doubtful = cell.charAt(cell.length() - 4);
      } else {
        anyWhole |= withPoint && withComma && Math.abs(number(cell, '.')) >= 100;
      }
    }
    if (points + commas > 0) {
      return commas > points ? ',' : '.';
    }
    if (doubtful == 0) {
      return fallback;
    }
    return anyWhole == (doubtful == '.') ? ',' : '.';
  }

  /**
   * The value of a cell, or NaN. The other mark, a space or an apostrophe may group thousands.
   * Parsed here because a day of samples is forty million cells.
   */
  static double number(String cell, char decimalMark) {
    int end = cell.length();
    if (end == 0 || end > MAX_NUMBER_LENGTH) {
      return Double.NaN;
    }
    int at = cell.charAt(0) == '-' || cell.charAt(0) == '+' ? 1 : 0;
    double digits = 0;
    int count = 0;
    int decimals = -1;
    for (; at < end && cell.charAt(at) != 'e' && cell.charAt(at) != 'E'; at++) {
      char c = cell.charAt(at);
      if (isDigit(c)) {
        digits = digits * 10 + (c - '0');
        count++;
        decimals += decimals >= 0 ? 1 : 0;
      } else if (c == decimalMark && decimals < 0) {
        decimals = 0;
      } else if (decimals >= 0 || digits == 0 || !groupsThousands(cell, at)) {
        return Double.NaN;
      }
    }
    double exponent = (at < end ? exponent(cell.substring(at + 1)) : 0) - Math.max(0, decimals);
    double size = exponent < 0 ? digits / Math.pow(10, -exponent) : digits * Math.pow(10, exponent);
    return count == 0 || !Double.isFinite(size) ? Double.NaN : cell.charAt(0) == '-' ? -size : size;
  }

  private static double exponent(String text) {
    int from = text.startsWith("-") || text.startsWith("+") ? 1 : 0;
    int digits = digitsFrom(text, from, 1);
    return digits > 0 && digits <= 3 && from + digits == text.length()
        ? Integer.parseInt(text)
        : Double.NaN;
  }

  private static boolean groupsThousands(String cell, int at) {
    int before = digitsFrom(cell, at - 1, -1);
    return ".,' ’".indexOf(cell.charAt(at)) >= 0
        && before > 0
        && before <= 3
        && digitsFrom(cell, at + 1, 1) == 3;
  }

  private static int digitsFrom(String text, int from, int direction) {
    int at = from;
    while (at >= 0 && at < text.length() && isDigit(text.charAt(at))) {
      at += direction;
    }
    return Math.abs(at - from);
  }

  private static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }
}
