package dev.isoline.ecg;

import java.math.BigDecimal;
import java.util.List;

/**
 * The one declaration of a parameter. The genome, the validation, the file format and the reference
 * table all come from it.
 *
 * @param choices the words of a parameter that is a choice, whose value is then an index into them
 */
public record Parameter(
    String name,
    String unit,
    double min,
    double max,
    double defaultValue,
    String meaning,
    List<String> choices) {

  public static Parameter number(
      String name, String unit, double min, double max, double defaultValue, String meaning) {
    return new Parameter(name, unit, min, max, defaultValue, meaning, List.of());
  }

  /** A choice between words, of which the first is the default. */
  public static Parameter choice(String name, String meaning, String... choices) {
    return new Parameter(name, "", 0, choices.length - 1, 0, meaning, List.of(choices));
  }

  public boolean isChoice() {
    return !choices.isEmpty();
  }

  /** The value as files and topics hold it. Parsing it gives the same value again. */
  public String format(double value) {
    return isChoice()
        ? choices.get((int) value)
        : BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }

  /** The value of a text, or an {@link IllegalArgumentException} that says what is allowed. */
  public double parse(String text) {
    if (isChoice()) {
      int index = choices.indexOf(text);
      if (index < 0) {
        throw new IllegalArgumentException(
            name + " '" + text + "' is not one of " + String.join(", ", choices));
      }
      return index;
    }
    try {
      return checked(new BigDecimal(text).doubleValue());
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException(name + " '" + text + "' is not a number", e);
    }
  }

  double checked(double value) {
    if (!(value >= min && value <= max) || (isChoice() && value != Math.rint(value))) {
      throw new IllegalArgumentException(
          (name + " " + value + " is outside " + min + " to " + max + " " + unit).strip());
    }
    return value;
  }
}
