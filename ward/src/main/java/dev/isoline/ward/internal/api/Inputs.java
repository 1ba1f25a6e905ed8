package dev.isoline.ward.internal.api;

import dev.isoline.access.Refusal;
import io.javalin.http.Context;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Checks what a caller sent. A refusal names the field and what is allowed. */
final class Inputs {
  static final int MAX_NAME = 128;
  static final int MAX_TEXT = 1000;

  private Inputs() {}

  static String text(String field, @Nullable String value, int most) {
    String text = optionalText(field, value, most);
    if (text.isEmpty()) {
      throw new Refusal(400, field + " must not be empty");
    }
    return text;
  }

  static String optionalText(String field, @Nullable String value, int most) {
    String text = Objects.requireNonNullElse(value, "").strip();
    if (text.length() > most) {
      throw new Refusal(400, field + " has " + text.length() + " characters, over " + most);
    }
    return text;
  }

  static <T> T required(String field, @Nullable T value) {
    if (value == null) {
      throw new Refusal(400, field + " is missing");
    }
    return value;
  }

  static int within(String field, long value, int least, int most) {
    if (value < least || value > most) {
      throw new Refusal(400, field + " " + value + " is outside " + least + " to " + most);
    }
    return (int) value;
  }

  static double measure(String field, @Nullable Double given, double least, double most) {
    double value = required(field, given);
    if (!(value >= least && value <= most)) {
      String range = Json.text(least) + " to " + Json.text(most);
      throw new Refusal(400, field + " " + Json.text(value) + " is outside " + range);
    }
    return value;
  }

  static String oneOf(String field, @Nullable String value, List<String> allowed) {
    if (value == null || !allowed.contains(value)) {
      throw new Refusal(400, field + " is not one of " + String.join(", ", allowed));
    }
    return value;
  }

  /** The units that a list is asked for. A bed in no unit is in every list, so somebody sees it. */
  static Predicate<String> unit(Context context) {
    String asked = Objects.requireNonNullElse(context.queryParam("unit"), "");
    return unit -> asked.isEmpty() || unit.isEmpty() || unit.equalsIgnoreCase(asked);
  }

  static int queryNumber(Context context, String name, int fallback, int least, int most) {
    return within(name, number(name, context.queryParam(name), fallback), least, most);
  }

  static long number(String field, @Nullable String text, long fallback) {
    try {
      return text == null || text.isEmpty() ? fallback : Long.parseLong(text);
    } catch (NumberFormatException e) {
      throw new Refusal(400, field + " is not a whole number");
    }
  }

  /** Runs a constructor or check of the domain, whose complaint becomes the refusal. */
  static <T> T valid(Supplier<T> checked) {
    try {
      return checked.get();
    } catch (IllegalArgumentException e) {
      throw new Refusal(400, String.valueOf(e.getMessage()));
    }
  }
}
