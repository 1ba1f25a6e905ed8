package dev.isoline.records.internal.csv;

import dev.isoline.records.BadInputException;
import dev.isoline.records.internal.source.TextFile;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The layout of a text file, worked out from its first rows: title lines, headings, then samples.
 *
 * @param firstLine where the samples start
 * @param headRows how many rows of samples were looked at
 * @param countsPerMillivolt the gain that the header implies; NaN if it implies none
 */
record Table(
    TextFile text,
    char separator,
    long firstLine,
    int headRows,
    Preamble preamble,
    List<Column> columns,
    double countsPerMillivolt) {

  private static final int HEAD_ROWS = 20_000;

  /** A file with no rows of numbers gives a table with no columns. */
  static Table of(TextFile text) {
    char separator = Separator.of(text);
    List<Row> rows = new Rows(text, separator).head(HEAD_ROWS);
    Optional<LabHeader> lab = LabHeader.of(rows);
    long headerEnd = lab.map(LabHeader::lastLine).orElse(0L);
    List<Row> head = rows.stream().filter(row -> row.line() > headerEnd).toList();
    List<Row> sample =
        Separator.lowerHalf(head.subList(0, Math.min(head.size(), Separator.SAMPLED_ROWS)));
    int sampleWidth = sample.stream().mapToInt(row -> row.cells().size()).max().orElse(0);
    if (sampleWidth > Rows.MAX_COLUMNS) {
      throw new BadInputException(text.file(), "has over " + Rows.MAX_COLUMNS + " columns");
    }
    List<Column.Content> contents =
        IntStream.range(0, sampleWidth)
            .mapToObj(i -> Column.Content.of(Row.column(sample, i)))
            .toList();
    // A known header says where the samples start, so a spoilt first row is not taken for a title.
    int first =
        lab.isPresent()
            ? (int)
                head.stream()
                    .takeWhile(row -> row.cells().stream().noneMatch(Cells::isValue))
                    .count()
            : firstSampleRow(head, contents);
    List<Row> samples =
        head.subList(first, head.size()).stream().filter(r -> !r.isComment()).toList();
    if (samples.isEmpty()) {
      return new Table(text, separator, 0, 0, Preamble.of(List.of()), List.of(), Double.NaN);
    }
    Headings headings =
        lab.map(header -> Headings.of(text.file(), header, samples))
            .orElseGet(() -> Headings.of(text.file(), head.subList(0, first), samples, separator));
    char usualMark =
        Cells.decimalMark(sample.stream().flatMap(r -> r.cells().stream()).toList(), '.');
    List<Column> columns = new ArrayList<>();
    for (Heading heading : headings.byColumn()) {
      columns.add(
          Column.of(columns.size(), heading, Row.column(samples, columns.size()), usualMark));
    }
    if (lab.map(header -> header.isMisplacedOver(columns)).orElse(false)
        || LabHeader.hasMovedKeys(rows)) {
      throw new BadInputException(
          text.file(),
          "its columns were moved or added to, and no longer fit its header; export it again");
    }
    return new Table(
        text,
        separator,
        samples.get(0).line(),
        samples.size(),
        headings.preamble(),
        columns,
        lab.map(LabHeader::countsPerMillivolt).orElse(Double.NaN));
  }

  /** The same without the values of the first rows. */
  Table bare() {
    List<Column> bare = columns.stream().map(Column::bare).toList();
    return new Table(text, separator, firstLine, headRows, preamble, bare, countsPerMillivolt);
  }

  private static int firstSampleRow(List<Row> rows, List<Column.Content> contents) {
    for (int i = 0; i + 1 < rows.size(); i++) {
      if (fits(rows.get(i), contents, true) && fits(rows.get(i + 1), contents, false)) {
        return i == 0 && isNumberedHeadings(rows.get(0)) ? 1 : withSpoiltRows(rows, i);
      }
    }
    return rows.size();
  }

  /** Rows with numbers right below headings are samples, even if a cell of them is spoilt. */
  private static int withSpoiltRows(List<Row> rows, int firstSound) {
    int first = firstSound;
    while (first > 0 && rows.get(first - 1).cells().stream().anyMatch(Cells::isValue)) {
      first--;
    }
    boolean headed =
        first > 0
            && rows.get(first - 1).cells().stream()
                    .map(Heading::of)
                    .filter(Heading::isKnown)
                    .count()
                > 1;
    return headed ? first : firstSound;
  }

  /** Whether all, or else any, of the columns of values have a value or a gap in this row. */
  private static boolean fits(Row row, List<Column.Content> contents, boolean all) {
    int fitting = 0;
    for (int i = 0; i < contents.size(); i++) {
      String cell = row.cell(i);
      if (contents.get(i) != Column.Content.TEXT && !cell.isEmpty()) {
        boolean value = Cells.isValue(cell) || Cells.isMissing(cell);
        if (all && !value) {
          return false;
        }
        // A dash also stands for "no unit" in a row of units.
        fitting += value && !cell.equals("-") ? 1 : 0;
      }
    }
    return fitting > 0 && !row.isComment();
  }

  /** pandas heads unnamed columns 0, 1, 2, after an empty cell if it writes its index. */
  private static boolean isNumberedHeadings(Row row) {
    int skipped = row.cell(0).isEmpty() ? 1 : 0;
    return row.width() > 1
        && IntStream.range(skipped, row.width())
            .allMatch(i -> row.cell(i).equals(Integer.toString(i - skipped)));
  }
}
