package dev.isoline.hospital.fhir;

import java.time.DateTimeException;
import java.time.OffsetDateTime;
import java.time.temporal.ChronoUnit;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One value of a date search. A date stands for the whole stretch of its precision, from {@code
 * fromMillis} up to {@code toMillis}, and is UTC when it names no zone.
 */
record DateCondition(String prefix, long fromMillis, long toMillis) {
  // An unescaped plus sign arrives as a space.
  private static final Pattern FORM =
      Pattern.compile(
          "(eq|ne|gt|lt|ge|le|sa|eb)?(\\d{4})(-\\d\\d)?(-\\d\\d)?"
              + "(?:(T\\d\\d:\\d\\d)(:\\d\\d)?(\\.\\d{1,9})?(Z|[-+ ]\\d\\d:\\d\\d)?)?");
  private static final String[] FILLERS = {"", "-01", "-01", "T00:00", ":00", ""};
  private static final ChronoUnit[] PRECISIONS = {
    ChronoUnit.YEARS,
    ChronoUnit.MONTHS,
    ChronoUnit.DAYS,
    ChronoUnit.MINUTES,
    ChronoUnit.SECONDS,
    ChronoUnit.MILLIS
  };

  static DateCondition parse(String text) {
    Matcher parts = FORM.matcher(text);
    if (!parts.matches()) {
      throw malformed();
    }
    var whole = new StringBuilder();
    ChronoUnit precision = ChronoUnit.YEARS;
    for (int i = 0; i < FILLERS.length; i++) {
      String given = parts.group(i + 2);
      whole.append(given == null ? FILLERS[i] : given);
      precision = given == null ? precision : PRECISIONS[i];
    }
    whole.append(Objects.requireNonNullElse(parts.group(8), "Z").replace(' ', '+'));
    try {
      OffsetDateTime from = OffsetDateTime.parse(whole);
      return new DateCondition(
          Objects.requireNonNullElse(parts.group(1), "eq"),
          from.toInstant().toEpochMilli(),
          from.plus(1, precision).toInstant().toEpochMilli());
    } catch (DateTimeException e) {
      throw malformed();
    }
  }

  /** Whether a period, its end not included, matches. */
  boolean admits(long startMillis, long endMillis) {
    boolean inside = startMillis >= fromMillis && endMillis <= toMillis;
    return switch (prefix) {
      case "ne" -> !inside;
      case "gt" -> endMillis > toMillis;
      case "lt" -> startMillis < fromMillis;
      case "ge" -> inside || endMillis > toMillis;
      case "le" -> inside || startMillis < fromMillis;
      case "sa" -> startMillis >= toMillis;
      case "eb" -> endMillis <= fromMillis;
      default -> inside;
    };
  }

  private static IllegalArgumentException malformed() {
    return new IllegalArgumentException("date must be like 2026-03-01 or ge2026-03-01T08:00:00Z");
  }
}
