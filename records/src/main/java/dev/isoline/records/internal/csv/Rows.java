package dev.isoline.records.internal.csv;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.CsvRecordHandler;
import de.siegmar.fastcsv.reader.FieldModifier;
import dev.isoline.records.BadInputException;
import dev.isoline.records.internal.source.TextFile;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Streams the rows of a text file. */
final class Rows {

  /** The separator of a file with one value a line. */
  static final char NO_SEPARATOR = '\37';

  static final int MAX_COLUMNS = 1024;
  static final int MAX_LINE_LENGTH = 1 << 16;
  private static final int MAX_HEAD_CELLS = 120_000;

  private static final Pattern REMARK = Pattern.compile("#[*\\d]*+(\\s|$)");
  private static final FieldModifier TIDY =
      new FieldModifier() {
        @Override
        public String modify(long line, int column, boolean quoted, String cell) {
          return tidy(cell);
        }
      };

  private final TextFile text;
  private final char separator;
  private final Iterator<CsvRecord> records;
  private long line;

  Rows(TextFile text, char separator) {
    this.text = text;
    this.separator = separator;
    CsvRecordHandler handler =
        CsvRecordHandler.builder()
            .maxFields(separator == ' ' ? MAX_LINE_LENGTH : MAX_COLUMNS)
            .maxFieldSize(MAX_LINE_LENGTH)
            .maxRecordSize(MAX_LINE_LENGTH)
            .fieldModifier(separator == NO_SEPARATOR ? TIDY.andThen(new QuotedGap()) : TIDY)
            .build();
    this.records =
        CsvReader.builder()
            .fieldSeparator(separator)
            .skipEmptyLines(false)
            .allowExtraFields(true)
            .allowMissingFields(true)
            .allowExtraCharsAfterClosingQuote(true)
            .maxBufferSize(2 * MAX_LINE_LENGTH)
            .build(handler, text.reader())
            .iterator();
  }

  /** The next row, or null at the end. */
  @Nullable Row next() {
    try {
      if (!records.hasNext()) {
        return null;
      }
      CsvRecord record = records.next();
      line = record.getStartingLineNumber();
      List<String> cells = separator == ' ' ? words(record.getFields()) : record.getFields();
      return new Row(line, withoutRemark(withoutArrow(cells)));
    } catch (CsvParseException e) {
      if (e.getCause() instanceof BadInputException unreadable) {
        throw unreadable;
      }
      throw new BadInputException(
          text.file(),
          "line %s has over %s columns or %s characters, or a quote that never closes; a lead's"
                  .formatted(line + 1, MAX_COLUMNS, MAX_LINE_LENGTH)
              + " samples must run down a column");
    }
  }

  /** The first rows that have anything in them. */
  List<Row> head(int maxRows) {
    List<Row> rows = new ArrayList<>();
    long size = 0;
    for (Row row = next(); row != null; row = next()) {
      if (row.width() > 0) {
        rows.add(row);
        size += row.cells().stream().mapToInt(cell -> 1 + cell.length() / 32).sum();
      }
      if (rows.size() == maxRows || size > MAX_HEAD_CELLS) {
        break;
      }
    }
    return rows;
  }

  /** The Arduino serial monitor writes {@code time -> values}. */
  private static List<String> withoutArrow(List<String> cells) {
    boolean alone = cells.size() > 1 && cells.get(1).equals("->");
    int arrow = cells.isEmpty() ? -1 : cells.get(0).indexOf("->");
    if (!alone && arrow < 0) {
      return cells;
    }
    List<String> split = new ArrayList<>(cells);
    if (alone) {
      split.remove(1);
    } else if (Clock.isTime(cells.get(0).substring(0, arrow).strip())) {
      split.set(0, cells.get(0).substring(0, arrow).strip());
      split.add(1, cells.get(0).substring(arrow + 2).strip());
    }
    return split;
  }

  /** LabChart and others put a remark after a row's samples: {@code #* rest}, {@code # rest}. */
  private static List<String> withoutRemark(List<String> cells) {
    for (int i = 0; i < cells.size(); i++) {
      String cell = cells.get(i);
      int hash = cell.indexOf('#');
      if (hash >= 0 && REMARK.matcher(cell).region(hash, cell.length()).lookingAt()) {
        List<String> kept = new ArrayList<>(cells.subList(0, i));
        if (hash > 0) {
          kept.add(cell.substring(0, hash).strip());
        }
        return !kept.isEmpty() && Cells.isValue(kept.get(0)) ? kept : cells;
      }
    }
    return cells;
  }

  /** Runs of spaces are one separator, and a unit in brackets stays with its name. */
  private static List<String> words(List<String> cells) {
    List<String> words = new ArrayList<>();
    for (String cell : cells) {
      int last = words.size() - 1;
      if (last >= 0
          && (cell.startsWith("(") || cell.startsWith("["))
          && !isBracketed(words.get(last))) {
        words.set(last, words.get(last) + " " + cell);
      } else if (!cell.isEmpty()) {
        words.add(cell);
      }
    }
    return words;
  }

  private static boolean isBracketed(String word) {
    return word.endsWith(")") || word.endsWith("]");
  }

  private static String tidy(String cell) {
    String plain = cell;
    for (int i = 0; i < cell.length(); i++) {
      if (cell.charAt(i) > '~' || cell.charAt(i) == '\32') {
        plain =
            Normalizer.normalize(cell, Normalizer.Form.NFKC)
                .replaceAll("[\\p{Cf}\\x1A]", "")
                .replaceAll("[−–]", "-");
        break;
      }
    }
    plain = plain.strip();
    // PhysioNet's exports quote with apostrophes, and a space before a quote hides it from CSV.
    boolean quoted =
        plain.length() > 1
            && (plain.charAt(0) == '\'' || plain.charAt(0) == '"')
            && plain.charAt(plain.length() - 1) == plain.charAt(0);
    return quoted ? plain.substring(1, plain.length() - 1).strip() : plain;
  }

  /** In a single column, a quoted nothing is how programs tell an empty cell from a blank line. */
  private static final class QuotedGap implements FieldModifier {
    @Override
    public String modify(long line, int column, boolean quoted, String cell) {
      return quoted && cell.isEmpty() ? "NaN" : cell;
    }
  }
}
