package dev.isoline.records.internal.csv;

import java.util.List;

/**
 * One row of a table, its cells trimmed.
 *
 * @param line where in the file it starts, from 1
 */
record Row(long line, List<String> cells) {

  /** Empty past the end of a short row. */
  String cell(int column) {
    return column < cells.size() ? cells.get(column) : "";
  }

  /** How many cells there are up to the last one that is not empty. */
  int width() {
    int width = cells.size();
    while (width > 0 && cells.get(width - 1).isEmpty()) {
      width--;
    }
    return width;
  }

  /** A line with nothing on it, not even separators. */
  boolean isBlank() {
    return cells.size() <= 1 && width() == 0;
  }

  /** A spreadsheet's errors, such as #N/A and #VALUE!, are no comments. */
  boolean isComment() {
    return cell(0).startsWith("#") && !Cells.isMissing(cell(0));
  }

  static List<String> column(List<Row> rows, int column) {
    return rows.stream().map(row -> row.cell(column)).toList();
  }
}
