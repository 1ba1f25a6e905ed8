package dev.isoline.records.internal.csv;

import dev.isoline.records.BadInputException;
import dev.isoline.records.internal.source.LeadNames;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Sorts the rows above the samples into a preamble, a row of names and a row of units. */
record Headings(Preamble preamble, List<Heading> byColumn) {

  private static final Pattern HOLDS_DATE = Pattern.compile("\\d[-/. ]\\d\\d?[-/. ]\\d|\\d{4}");

  static Headings of(Path file, LabHeader header, List<Row> samples) {
    List<Double> rates = Double.isFinite(header.rateHz()) ? List.of(header.rateHz()) : List.of();
    return new Headings(
        new Preamble(rates, Optional.empty(), Optional.empty()),
        header
            .headings(width(samples))
            .orElseThrow(
                () -> new BadInputException(file, "has fewer columns than its header names")));
  }

  static Headings of(Path file, List<Row> above, List<Row> samples, char separator) {
    int width = width(samples);
    List<Row> rest = new ArrayList<>(above.stream().map(Headings::withoutHash).toList());
    rest.removeIf(row -> row.cells().stream().allMatch(cell -> cell.matches("[-=_*]*+")));
    Row units = new Row(0, List.of());
    if (rest.size() > 1
        && isUnits(last(rest), separator)
        && isNames(rest.get(rest.size() - 2), width, separator)) {
      units = rest.remove(rest.size() - 1);
    }
    List<Heading> headings = new ArrayList<>();
    if (!rest.isEmpty() && isNames(last(rest), width, separator)) {
      Row names = rest.remove(rest.size() - 1);
      for (int i = 0; i < names.width(); i++) {
        headings.add(Heading.of(names.cell(i)).withUnit(units.cell(i)));
      }
      align(file, headings, width, samples);
      hideFreeText(headings);
    } else if (separator == ',' && width > 2 && hasSplitDecimals(samples)) {
      throw new BadInputException(file, "uses commas both between cells and as decimal marks");
    }
    headings.addAll(Collections.nCopies(Math.max(0, width - headings.size()), Heading.NONE));
    return new Headings(
        Preamble.of(rest.stream().map(row -> line(row, separator)).toList()), headings);
  }

  /** All but a few rows fit in this width; those few are refused when they are read. */
  private static int width(List<Row> samples) {
    int[] widths = samples.stream().mapToInt(Row::width).sorted().toArray();
    return widths[(int) (widths.length * 0.98)];
  }

  private static boolean isUnits(Row row, char separator) {
    List<String> cells = row.cells().stream().filter(cell -> !cell.isEmpty()).toList();
    List<String> others = cells.stream().filter(cell -> !Heading.isUnit(cell)).toList();
    return others.size() < cells.size()
        && !Preamble.isKeyAndValue(line(row, separator))
        && (others.size() * 2 <= cells.size())
        && others.stream().map(Heading::of).noneMatch(h -> h.isTime() || h.isEcgOrVoltage());
  }

  private static boolean isNames(Row row, int width, char separator) {
    if ((row.width() <= 2 || isRemarkedKey(row)) && Preamble.isKeyAndValue(line(row, separator))) {
      return false;
    }
    if (separator == Rows.NO_SEPARATOR) {
      return !row.cell(0).matches(".*[,;:=\t].*");
    }
    long known = row.cells().stream().map(Heading::of).filter(Heading::isKnown).count();
    if (known < 2 && row.cells().stream().anyMatch(HOLDS_DATE.asPredicate())) {
      return false;
    }

    boolean lacksRowNames = row.width() == width - 1 && known > 0 && row.cell(0).length() < 12;
    return row.width() == width || (known > 1 && separator != ' ') || lacksRowNames;
  }

  /** R leaves out the heading of its row names. Any other shortfall would misname columns. */
  private static void align(Path file, List<Heading> headings, int width, List<Row> samples) {
    if (headings.size() == width - 1
        && column(samples, 0).rises()
        && (!headings.get(0).isTime() || column(samples, 1).rises())) {
      headings.add(0, new Heading("index", ""));
    }
    if (headings.size() == 1 && width == 2 && !headings.get(0).isTime()) {
      headings.clear();
    } else if (headings.size() < width && hasSplitDecimals(samples)) {
      throw new BadInputException(
          file,
          "has %s headings but %s cells a row; decimal commas need semicolons or quotes"
              .formatted(headings.size(), width));
    }
  }

  /**
   * A row of text above the samples may be a title or a patient's name, and lead names reach
   * topics. Unless its other cells vouch for the row, only known names are kept.
   */
  private static void hideFreeText(List<Heading> headings) {
    Predicate<Heading> vouches =
        headings.size() > 2
            ? Heading::isKnown
            : heading -> heading.isTime() || heading.isRowNumber();
    if (headings.stream().filter(h -> !h.name().equalsIgnoreCase("id")).anyMatch(vouches)) {
      return;
    }
    headings.replaceAll(
        heading -> {
          String name = heading.name();
          boolean oneWord = name.matches("[\\p{L}\\d_-]{1,16}");
          if (LeadNames.isOnlyALead(name)
              || heading.isAnySignal()
              || (oneWord && LeadNames.isOtherSignal(name))
              || name.matches("\\d{1,2}")) {
            return heading;
          }
          return new Heading(LeadNames.isEcg(name) ? "ECG" : "", heading.unit());
        });
  }

  private static boolean hasSplitDecimals(List<Row> samples) {
    return samples.stream()
        .limit(Separator.SAMPLED_ROWS)
        .anyMatch(
            row -> IntStream.range(1, row.width()).anyMatch(i -> row.cell(i).matches("0\\d+|-0")));
  }

  /** NumPy puts a hash before its headings; between spaces it would be a cell of its own. */
  private static Row withoutHash(Row row) {
    boolean alone = row.cell(0).equals("#") && row.cells().size() > 1;
    return alone ? new Row(row.line(), row.cells().subList(1, row.cells().size())) : row;
  }

  private static Column column(List<Row> samples, int index) {
    return Column.of(index, Heading.NONE, Row.column(samples, index), '.');
  }

  private static String line(Row row, char separator) {
    List<String> cells = isRemarkedKey(row) ? row.cells().subList(0, 2) : row.cells();
    return String.join(separator == ' ' ? " " : ",", cells);
  }

  /** "Unit,µV" or "Lead,Lead I" with further cells that someone has filled in beside it. */
  private static boolean isRemarkedKey(Row row) {
    return row.width() > 2
        && !Heading.isUnit(row.cell(2))
        && Preamble.isKeyAndValue(row.cell(0) + "," + row.cell(1))
        && !Heading.of(row.cell(2)).isKnown();
  }

  private static Row last(List<Row> rows) {
    return rows.get(rows.size() - 1);
  }
}
