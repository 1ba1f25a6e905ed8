package dev.isoline.records.internal.csv;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import dev.isoline.ecg.Chunk;
import dev.isoline.records.BadInputException;
import dev.isoline.records.ReadOptions;
import dev.isoline.records.VoltageUnit;
import dev.isoline.records.internal.source.Channel;
import dev.isoline.records.internal.source.FileBytes;
import dev.isoline.records.internal.source.Notes;
import dev.isoline.records.internal.source.Source;
import dev.isoline.records.internal.source.Swing;
import dev.isoline.records.internal.source.TextFile;
import dev.isoline.records.internal.source.UnitChoice;
import dev.isoline.records.text.Texts;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.StringTokenizer;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * A table with a whole recording in one cell of each row, as Withings and some apps export it.
 * Several recordings are laid one after another, each starting at a whole ten minutes.
 */
final class SampleLists implements Source {
  private static final int MAX_FILE_BYTES = 16 << 20;
  private static final int FEWEST_SAMPLES = 200;
  private static final int SPACING_SECONDS = 600;
  private static final int HEAD_CHARACTERS = 8192;
  private static final double MICROVOLTS_PER_COUNT = 0.01;
  private static final Pattern LIST_START =
      Pattern.compile(
          "[,;\t|\n] ?[\"\\[]{0,2}(?:-?\\d{1,9}(?:\\.\\d{1,20})?, ?){" + FEWEST_SAMPLES + "}");
  private static final Pattern RATE_HEADING =
      Pattern.compile("(?i)(sampl\\w*[ _]?)?(frequency|rate)([ _(\\[]+hz[)\\]]?)?|fs|hz");

  private final List<float[]> recordings = new ArrayList<>();
  private final Swing swing = new Swing();
  private double rateHz;
  private double microvoltsPerValue;

  private SampleLists() {}

  /** Whether the text starts with headings, and a cell below them that lists many numbers. */
  static boolean areIn(TextFile text) {
    return separator(text).isPresent();
  }

  static Source open(TextFile text, ReadOptions options, Notes notes) {
    var lists = new SampleLists();
    Set<Double> rates = new TreeSet<>();
    Heading heading = Heading.NONE;
    List<String> headings = List.of();
    try {
      for (CsvRecord record :
          CsvReader.builder()
              .fieldSeparator(separator(text).orElseThrow())
              .allowExtraFields(true)
              .allowMissingFields(true)
              .ofCsvRecord(text.read(MAX_FILE_BYTES))) {
        var row =
            new Row(
                record.getStartingLineNumber(),
                record.getFields().stream().map(String::strip).toList());
        int list =
            IntStream.range(0, row.width())
                .filter(i -> row.cell(i).length() > 2 * FEWEST_SAMPLES)
                .findFirst()
                .orElse(-1);
        if (list < 0) {
          headings = lists.recordings.isEmpty() && row.width() > 1 ? row.cells() : headings;
          continue;
        }
        heading = Heading.of(new Row(0, headings).cell(list));
        lists.add(text.file(), row.line(), row.cell(list));
        for (int i = 0; i < headings.size(); i++) {
          if (RATE_HEADING.matcher(headings.get(i)).matches() && Texts.number(row.cell(i)) > 0) {
            rates.add(Texts.number(row.cell(i)));
          }
        }
      }
    } catch (CsvParseException e) {
      throw new BadInputException(
          text.file(), "has a row that is too long, or a quote that never closes");
    }
    if (rates.size() > 1 || lists.recordings.isEmpty()) {
      throw new BadInputException(
          text.file(),
          "holds no list of samples, or lists at different rates; save each row as a file");
    }
    lists.rateHz =
        new RateChoice(text.file(), List.copyOf(rates), options.rateHz(), notes)
            .stated("has no column that states the rate");
    // Withings names no unit, and its whole numbers are microvolts.
    Optional<VoltageUnit> unit =
        headings.contains("wearposition")
            ? Optional.of(VoltageUnit.MICROVOLT)
            : heading.voltageUnit();
    lists.microvoltsPerValue =
        new UnitChoice(text.file(), List.of(lists.swing)).microvolts(unit, options, notes);
    if (lists.recordings.size() > 1) {
      notes.add(
          "it holds "
              + lists.recordings.size()
              + " recordings; they are laid out in the order of their rows, each from a whole 10 minutes");
    }
    return lists;
  }

  private static Optional<Character> separator(TextFile text) {
    String head =
        new String(FileBytes.at(text.file(), text.markLength(), HEAD_CHARACTERS), text.charset());
    if (head.lines().noneMatch(line -> line.length() > 2 * FEWEST_SAMPLES)) {
      return Optional.empty();
    }
    Matcher list = LIST_START.matcher(head);
    if (!list.find()) {
      return Optional.empty();
    }
    int before = list.group().charAt(0);
    String headings = head.substring(head.lastIndexOf('\n', list.start() - 1) + 1, list.start());
    int separator =
        before != '\n'
            ? before
            : headings.chars().filter(c -> ",;\t|".indexOf(c) >= 0).findFirst().orElse(',');
    // With commas between the cells too, only a quoted list is one cell.
    return separator != ',' || list.group().contains("\"")
        ? Optional.of((char) separator)
        : Optional.empty();
  }

  private void add(Path file, long line, String cell) {
    var numbers = new StringTokenizer(cell, "[], ");
    float[] values = new float[numbers.countTokens()];
    for (int i = 0; i < values.length; i++) {
      String number = numbers.nextToken();
      values[i] = (float) Cells.number(number, '.');
      if (Float.isNaN(values[i]) && !Cells.isMissing(number)) {
        throw new BadInputException(
            file, "line " + line + ": sample " + (i + 1) + " of its list is no number");
      }
      swing.add(values[i]);
    }
    if (values.length == 0 || cell.contains(",,")) {
      throw new BadInputException(
          file, "line " + line + ": its list of samples has an empty place");
    }
    recordings.add(values);
  }

  @Override
  public List<Channel> channels() {
    return List.of(new Channel("ECG", rateHz, "", ""));
  }

  @Override
  public double seconds() {
    int last = recordings.size() - 1;
    return last * spacingSeconds() + recordings.get(last).length / rateHz;
  }

  @Override
  public Pass read(List<Integer> channels) {
    double spacing = spacingSeconds();
    Iterator<Integer> rows = IntStream.range(0, recordings.size()).iterator();
    return () -> {
      if (!rows.hasNext()) {
        return null;
      }
      int row = rows.next();
      float[] values = recordings.get(row);
      int[] counts = new int[values.length];
      for (int i = 0; i < counts.length; i++) {
        double count = Math.rint(values[i] * microvoltsPerValue / MICROVOLTS_PER_COUNT);
        counts[i] = Math.abs(count) <= Integer.MAX_VALUE ? (int) count : Chunk.MISSING;
      }
      return new Block(
          row * spacing,
          counts.length / rateHz,
          new double[] {MICROVOLTS_PER_COUNT},
          new int[][] {counts});
    };
  }

  private double spacingSeconds() {
    double longest =
        recordings.stream().mapToInt(values -> values.length).max().orElseThrow() / rateHz;
    return SPACING_SECONDS * Math.ceil((longest + 10) / SPACING_SECONDS);
  }
}
