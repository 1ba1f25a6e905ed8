package dev.isoline.records.internal.csv;

import java.time.LocalDate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads a column of clock times as seconds that keep rising. A date counts when it is written year
 * first; otherwise the order of day and month is unknown, and midnight shows by the time alone.
 */
final class Clock {

  private static final String DATE =
      "(?:\\d{1,4}[-/.]\\d{1,2}[-/.]\\d{1,4}|\\d\\d?\\.?[- ]\\p{L}{3,9}\\.?[- ]\\d{2,4}"
          + "|\\p{L}{3,9}\\.? \\d\\d?,? \\d{4})";

  private static final Pattern TIME =
      Pattern.compile(
          "\\[?(?:(?<year>\\d{4})[-/.](?<month>0?[1-9]|1[0-2])[-/.](?<day>\\d{1,2})[T _]+"
              + "|(?<days>\\d{1,4}) days?,? |(?<date>"
              + DATE
              + "),?[T _]+)?(?<first>\\d{1,4}):(?<second>\\d\\d?)(?::(?<third>\\d\\d?))?"
              + "(?:[.,:](?<fraction>\\d{1,12}))?(?: ?(?<half>[AaPp])[Mm])?"
              + "(?: ?(?:Z|UTC|GMT|(?<sign>[-+])(?<zoneHours>\\d\\d):?(?<zoneMinutes>\\d\\d)?))?"
              + "(?: "
              + DATE
              + ")?]?");

  private static final int MINUTE = 60;
  private static final int HOUR = 3600;
  private static final int DAY = 86_400;

  private double turned;
  private double previous = Double.NaN;

  static boolean isTime(String cell) {
    return cell.indexOf(':') > 0 && TIME.matcher(cell).matches();
  }

  /** The time of the next cell down the column, or NaN. */
  double seconds(String cell) {
    Matcher time = TIME.matcher(cell);
    if (!time.matches()) {
      return Double.NaN;
    }
    boolean dated = time.group("year") != null || time.group("date") != null;
    boolean hasHours = time.group("third") != null || dated || time.group("half") != null;
    double first = value(time.group("first"));
    if (time.group("half") != null) {
      first = first % 12 + (time.group("half").equalsIgnoreCase("p") ? 12 : 0);
    }
    double seconds = first * MINUTE + value(time.group("second"));
    if (hasHours) {
      seconds = seconds * MINUTE + value(time.group("third"));
    }
    if (time.group("fraction") != null) {
      seconds += Double.parseDouble("0." + time.group("fraction"));
    }
    seconds += days(time) * DAY - zoneSeconds(time);
    // A spreadsheet shows mm:ss.0, which turns over each hour as a time of day does at midnight.
    int turn = hasHours ? DAY : HOUR;
    if (time.group("year") == null && seconds + turned < previous - turn / 2.0) {
      turned += turn;
    }
    previous = seconds + turned;
    return previous;
  }

  private static double days(Matcher time) {
    if (time.group("year") == null) {
      return value(time.group("days"));
    }
    LocalDate month =
        LocalDate.of(
            Integer.parseInt(time.group("year")), Integer.parseInt(time.group("month")), 1);
    return (double) month.toEpochDay() + value(time.group("day"));
  }

  private static double zoneSeconds(Matcher time) {
    double size = value(time.group("zoneHours")) * HOUR + value(time.group("zoneMinutes")) * MINUTE;
    return "-".equals(time.group("sign")) ? -size : size;
  }

  private static double value(@Nullable String digits) {
    return digits == null ? 0 : Integer.parseInt(digits);
  }
}
