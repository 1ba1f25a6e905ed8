package dev.isoline.records.internal.csv;

import dev.isoline.records.BadInputException;
import dev.isoline.records.internal.source.TextFile;
import java.util.List;
import java.util.regex.Pattern;

/** Finds what separates a file's cells, from rows far enough down to be past any title. */
final class Separator {

  static final int SAMPLED_ROWS = 1500;

  private static final Pattern COMMA_DECIMAL =
      Pattern.compile("[-+]?(\\d{1,3}([. ]\\d{3})+|\\d+)(,\\d+)?([eE][-+]?\\d+)?");

  private Separator() {}

  static char of(TextFile text) {
    List<Row> lines = new Rows(text, Rows.NO_SEPARATOR).head(SAMPLED_ROWS);
    for (char separator : new char[] {'\t', ';', '|'}) {
      // A serial monitor's arrow splits a line in two even with no separator.
      if (valueShare(text, separator) > 0
          && lowerHalf(lines).stream()
              .anyMatch(row -> row.cells().size() == 1 || row.cell(1).indexOf(separator) >= 0)) {
        return separator;
      }
    }
    if (isOneColumnWithDecimalCommas(lines)) {
      return Rows.NO_SEPARATOR;
    }
    double withCommas = valueShare(text, ',');
    double withSpaces = valueShare(text, ' ');
    if (withCommas == 0 && withSpaces == 0) {
      return Rows.NO_SEPARATOR;
    }
    return withCommas >= withSpaces ? ',' : ' ';
  }

  static List<Row> lowerHalf(List<Row> rows) {
    return rows.subList(rows.size() / 2, rows.size());
  }

  /** The share of cells that are values; 0 unless most rows have several cells. */
  private static double valueShare(TextFile text, char separator) {
    List<Row> rows;
    try {
      rows = lowerHalf(new Rows(text, separator).head(SAMPLED_ROWS));
    } catch (BadInputException e) {
      if (separator == ' ') {
        return 0;
      }
      throw e;
    }
    long split = rows.stream().filter(row -> row.cells().size() > 1).count();
    if (2 * split <= rows.size()) {
      return 0;
    }
    return rows.stream()
        .flatMap(row -> row.cells().stream())
        .mapToInt(cell -> Cells.isValue(cell) || Cells.isMissing(cell) ? 1 : 0)
        .average()
        .orElse(0);
  }

  /**
   * "-48,673" is one value in an Apple Watch export and two in a file of whole numbers. It is one
   * where a fraction starts with 0 or a value with "-0,", where some lines have no comma, or where
   * the line above has one name.
   */
  private static boolean isOneColumnWithDecimalCommas(List<Row> lines) {
    List<String> all = lines.stream().map(row -> row.cell(0)).toList();
    List<String> values = all.stream().filter(COMMA_DECIMAL.asMatchPredicate()).toList();
    long unfit =
        all.stream()
            .filter(Pattern.compile("[-+]?[\\d.]*,[-+\\d.,]*").asMatchPredicate())
            .filter(COMMA_DECIMAL.asMatchPredicate().negate())
            .count();
    if (2 * values.size() <= all.size() || unfit > 0) {
      return false;
    }
    int first = all.indexOf(values.get(0));
    String above = first == 0 ? "" : all.get(first - 1);
    if (above.matches("[^,]*,[^,]+") && Heading.of(above.split(",", 2)[1]).isKnown()) {
      return Preamble.isKeyAndValue(above);
    }
    return values.stream().anyMatch(value -> value.matches("[^,]*,0\\d.*|-0,.*"))
        || values.stream().filter(value -> !value.contains(",")).count() > 1
        || hasOneDecimal(values)
        || (!above.contains(",") && Heading.of(above).isKnown());
  }

  /** No lead or time stays within 0 to 9 and takes all ten values. */
  private static boolean hasOneDecimal(List<String> values) {
    return values.stream().allMatch(value -> value.matches("[^,]*,\\d"))
        && values.stream().map(value -> value.charAt(value.length() - 1)).distinct().count() == 10;
  }
}
