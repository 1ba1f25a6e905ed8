package dev.isoline.records.internal.csv;

import dev.isoline.records.BadInputException;
import dev.isoline.records.text.Texts;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Steps through a table's samples, past blank lines, comments and a footer. */
final class SampleRows {

  private static final int MAX_FOOTER_ROWS = 30;

  /** In a single column a spreadsheet saves empty cells as blank lines; so many are a gap. */
  private static final int MIN_BLANK_LINES_OF_A_GAP = 4;

  private final Table table;
  private final Rows rows;
  private final int[] indexes;
  private final List<ToDoubleFunction<String>> readers;
  private final boolean timed;
  private final double[] ahead;
  private final double[] values;
  private boolean hasAhead;
  private long emptyRowsAhead;
  private long skippedLines;
  private long line;
  private boolean lastRowShort;
  private int unreadColumn;

  /** Reads these columns, of which the last is the time if {@code timed}. */
  SampleRows(Table table, List<Column> columns, boolean timed) {
    this.table = table;
    this.rows = new Rows(table.text(), table.separator());
    this.indexes = columns.stream().mapToInt(Column::index).toArray();
    this.readers = columns.stream().map(Column::reader).toList();
    this.timed = timed;
    this.ahead = new double[indexes.length];
    this.values = new double[indexes.length];
  }

  /** The next row's values, NaN where a cell is empty, or null at the end. The array is reused. */
  double @Nullable [] next() {
    if (!hasAhead && !advance()) {
      return null;
    }
    if (emptyRowsAhead > 0) {
      emptyRowsAhead--;
      Arrays.fill(values, Double.NaN);
      return values;
    }
    hasAhead = false;
    return ahead;
  }

  long line() {
    return line;
  }

  /** How many times blank lines between samples were passed over with no time to go by. */
  long skippedLines() {
    return skippedLines;
  }

  boolean endsInShortRow() {
    return lastRowShort;
  }

  private boolean advance() {
    long blank = 0;
    long empty = 0;
    int unreadRows = 0;
    BadInputException firstUnread = null;
    for (Row row = rows.next(); row != null; row = rows.next()) {
      if (row.line() < table.firstLine() || row.isComment()) {
        continue;
      }
      if (row.isBlank()) {
        blank++;
      } else if (row.width() == 0) {
        empty++;
      } else if (!parse(row)) {
        firstUnread = firstUnread == null ? refusal(row) : firstUnread;
        if (++unreadRows > MAX_FOOTER_ROWS) {
          throw firstUnread;
        }
      } else if (firstUnread != null) {
        throw firstUnread;
      } else {
        boolean gap = blank >= MIN_BLANK_LINES_OF_A_GAP && table.columns().size() == 1;
        emptyRowsAhead = timed ? 0 : empty + (gap ? blank : 0);
        skippedLines += !timed && !gap && blank > 0 ? 1 : 0;
        line = row.line();
        lastRowShort = row.cells().size() < table.columns().size();
        hasAhead = true;
        return true;
      }
    }
    return false;
  }

  private boolean parse(Row row) {
    unreadColumn = -1;
    if (row.width() > table.columns().size()) {
      return false;
    }
    for (int i = 0; i < indexes.length; i++) {
      String cell = row.cell(indexes[i]);
      ahead[i] = readers.get(i).applyAsDouble(cell);
      if (Double.isNaN(ahead[i]) && !Cells.isMissing(cell)) {
        unreadColumn = indexes[i];
        return false;
      }
    }
    return true;
  }

  /** Words and dates are not quoted: they could be a patient's. */
  private BadInputException refusal(Row row) {
    String cause;
    if (unreadColumn < 0) {
      cause =
          " has " + row.width() + " cells, and the table " + table.columns().size() + " columns";
    } else {
      String cell = row.cell(unreadColumn);
      boolean harmless = cell.matches("[-+]?\\d*[.,]?\\d*\\D{0,3}");
      String what = harmless ? Texts.quoted(cell) : "the text";
      cause = ": " + what + " in column " + (unreadColumn + 1) + " is not a value like those above";
    }
    return new BadInputException(table.text().file(), "line " + row.line() + cause);
  }
}
