package dev.isoline.records.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;

/** Puts values from a file into one-line messages, and reads the numbers in its header. */
public final class Texts {

  private static final int MAX_QUOTED_LENGTH = 30;
  private static final int MAX_LISTED = 16;
  private static final MathContext DIGITS = new MathContext(7);

  private Texts() {}

  /** A number with no needless digits. */
  public static String plain(double value) {
    double size = Math.abs(value);
    return size == 0 || (size > 1e-9 && size < 1e15)
        ? new BigDecimal(value, DIGITS).stripTrailingZeros().toPlainString()
        : Double.toString(value);
  }

  /** A number with a decimal point or comma; NaN for any other text. */
  public static double number(String text) {
    String number = text.strip().replace(',', '.');
    return number.matches("[-+]?(\\d++\\.?\\d*+|\\.\\d++)([eE][-+]?\\d++)?")
        ? Double.parseDouble(number)
        : Double.NaN;
  }

  public static String quoted(String text) {
    return "'" + shortened(text, MAX_QUOTED_LENGTH) + "'";
  }

  /** The text without control characters, cut to a length. */
  public static String shortened(String text, int maxLength) {
    String visible = text.replaceAll("\\p{Cc}", " ").strip();
    return visible.length() <= maxLength ? visible : visible.substring(0, maxLength - 3) + "...";
  }

  public static String listed(List<String> items) {
    return items.size() <= MAX_LISTED
        ? String.join(", ", items)
        : listed(items.subList(0, MAX_LISTED)) + " and " + (items.size() - MAX_LISTED) + " more";
  }
}
