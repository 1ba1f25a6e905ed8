package dev.isoline.records.internal.csv;

import dev.isoline.records.BadInputException;
import dev.isoline.records.ReadOptions;
import dev.isoline.records.VoltageUnit;
import dev.isoline.records.internal.source.Channel;
import dev.isoline.records.internal.source.LeadChoice;
import dev.isoline.records.internal.source.LeadNames;
import dev.isoline.records.internal.source.Notes;
import dev.isoline.records.internal.source.Source;
import dev.isoline.records.internal.source.Swing;
import dev.isoline.records.internal.source.TextFile;
import dev.isoline.records.internal.source.UnitChoice;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A table of samples. Opening reads it through once, so that its rate and unit rest on all of it
 * and a bad row is refused before anything is measured.
 */
public final class Csv implements Source {

  private static final int MIN_ROWS_OF_A_RECORD = 100;
  private static final int MIN_BOARD_HZ = 50;
  private static final double MAX_SECONDS = 1e9;

  private final Path file;
  private final Table table;
  private final List<Column> signals;
  private final @Nullable TimeColumn time;
  private final double[] microvoltsPerValue;
  private double rateHz;
  private double seconds;
  private TablePass.@Nullable Grid grid;

  private Csv(Table table) {
    this.file = table.text().file();
    this.table = table.bare();
    this.signals = signals(table).stream().map(Column::bare).toList();
    this.time = TimeColumn.among(table.columns()).orElse(null);
    this.microvoltsPerValue = new double[signals.size()];
  }

  public static Source open(Path file, ReadOptions options, Notes notes) {
    TextFile text = TextFile.of(file);
    if (SampleLists.areIn(text)) {
      return SampleLists.open(text, options, notes);
    }
    Table table = Table.of(text);
    Optional<String> fault = whyNoRecord(table).or(() -> whyUnreadable(table));
    if (fault.isPresent()) {
      throw new BadInputException(file, fault.get());
    }
    Csv csv = new Csv(table);
    boolean scaled = options.unit().isPresent() || options.countsPerMillivolt().isPresent();
    boolean implied = !scaled && table.countsPerMillivolt() > 0;
    csv.survey(
        implied ? options.withCountsPerMillivolt(table.countsPerMillivolt()) : options, notes);
    return csv;
  }

  /**
   * Why a file in a folder is taken for something other than an ECG. A damaged table is not: it has
   * to be opened and refused.
   *
   * @param needsProof whether it must also name an ECG or a voltage, or be a board's log
   */
  public static Optional<String> whyNoRecord(Path file, boolean needsProof) {
    try {
      TextFile text = TextFile.of(file);
      if (SampleLists.areIn(text)) {
        return Optional.empty();
      }
      Table table = Table.of(text);
      boolean onlyOthers =
          signals(table).stream()
              .map(c -> c.heading().name())
              .allMatch(name -> !LeadNames.isEcg(name) && LeadNames.isOtherSignal(name));
      if (needsProof && (onlyOthers || !(namesEcg(table) || isBoardLog(table)))) {
        return Optional.of(
            signals(table).isEmpty()
                ? "has no column of samples"
                : "names no ECG; name the file itself to have it read");
      }
      return table.columns().isEmpty() && table.separator() == Rows.NO_SEPARATOR
          ? Optional.empty()
          : whyNoRecord(table);
    } catch (BadInputException e) {
      return needsProof
          ? Optional.of(String.valueOf(e.getMessage()).replace(file + ": ", ""))
          : Optional.empty();
    }
  }

  /** Unnamed samples that come as fast as an ECG's, unlike a log of temperatures or movement. */
  private static boolean isBoardLog(Table table) {
    return whyNoRecord(table).isEmpty()
        && signals(table).stream()
            .map(Column::heading)
            .allMatch(h -> h.isAnySignal() || (h.name().isEmpty() && h.physicalUnit().isEmpty()))
        && (table.preamble().ratesHz().stream().anyMatch(hz -> hz >= MIN_BOARD_HZ)
            || table.columns().stream()
                .anyMatch(
                    c ->
                        c.content() == Column.Content.CLOCK_TIMES
                            && c.span() * MIN_BOARD_HZ <= table.headRows()));
  }

  private static Optional<String> whyNoRecord(Table table) {
    if (signals(table).isEmpty()) {
      return Optional.of("has no column of samples");
    }
    boolean named =
        namesEcg(table) || signals(table).stream().anyMatch(c -> c.heading().isAnySignal());
    long words = table.columns().stream().filter(c -> c.content() == Column.Content.TEXT).count();
    boolean timed = table.columns().stream().anyMatch(c -> c.heading().isTime() && c.rises());
    return !named && (words > (timed ? 1 : 0) || table.headRows() < MIN_ROWS_OF_A_RECORD)
        ? Optional.of("is a table of something else: no column is headed as an ECG or a voltage")
        : Optional.empty();
  }

  private static Optional<String> whyUnreadable(Table table) {
    for (Column column : table.columns()) {
      if (column.heading().isTime() && column.falls()) {
        return Optional.of("its rows run from the latest to the earliest; sort them by time");
      }
      String name = column.heading().name().toLowerCase(Locale.ROOT);
      if (column.content() == Column.Content.TEXT
          && name.matches("(lead|channel|signal)([ _]?name)?|variable")
          && new Rows(table.text(), table.separator())
                  .head(Integer.MAX_VALUE).stream()
                      .filter(row -> row.line() >= table.firstLine())
                      .map(row -> row.cell(column.index()))
                      .distinct()
                      .count()
              > 1) {
        return Optional.of("holds several leads in one column; give each lead its own");
      }
    }
    return Optional.empty();
  }

  private static boolean namesEcg(Table table) {
    return !signals(table).isEmpty()
        && (table.preamble().unit().isPresent()
            || signals(table).stream().anyMatch(column -> column.heading().isEcgOrVoltage()));
  }

  private static List<Column> signals(Table table) {
    return table.columns().stream().filter(Column::isSignal).toList();
  }

  private void survey(ReadOptions options, Notes notes) {
    RateChoice rate = new RateChoice(file, table.preamble().ratesHz(), options.rateHz(), notes);
    if (time == null) {
      boolean headed = table.columns().stream().anyMatch(column -> column.heading().isTime());
      rateHz =
          rate.stated(
              headed
                  ? "its column of time holds no plain numbers or clock times that rise"
                  : "has no column of time and states no rate");
    }
    List<Integer> chosen = LeadChoice.choose(file, channels(), options, notes);
    List<Swing> swings = chosen.stream().map(position -> new Swing()).toList();
    TimeFit fit = time == null ? null : new TimeFit(time.steps());
    SampleRows rows = rows(chosen);
    long count = 0;
    for (double[] values = rows.next(); values != null; values = rows.next(), count++) {
      for (int lead = 0; lead < swings.size(); lead++) {
        swings.get(lead).add(values[lead]);
      }
      if (fit != null && !Double.isNaN(values[swings.size()])) {
        fit.add(count, values[swings.size()], rows.line());
      }
    }
    if (swings.stream().allMatch(Swing::isEmpty)) {
      throw new BadInputException(file, "has no samples: every cell of its leads is empty");
    }
    checkRows(rows, count, notes);
    double samples = (double) count;
    if (time != null && fit != null) {
      samples = Math.max(samples, settleTime(time, fit, rate, notes));
    }
    seconds = samples / rateHz;
    if (seconds > MAX_SECONDS && rateHz >= 1) {
      throw new BadInputException(file, "its time stamps span over 30 years");
    }
    settleUnits(chosen, swings, options, notes);
  }

  /** Sets the rate and the grid, and returns how many samples the stamps span if there are gaps. */
  private double settleTime(TimeColumn column, TimeFit fit, RateChoice rate, Notes notes) {
    Optional<String> fault = fit.fault();
    if (fault.isPresent()) {
      rateHz = rate.stated(fault.get());
      notes.add("warning: " + fault.get() + "; the rows are taken as evenly spaced");
      return 0;
    }
    rateHz = rate.of(column, fit);
    if (fit.gaps() == 0) {
      return 0;
    }
    notes.add("its time stamps show " + fit.gaps() + (fit.gaps() == 1 ? " gap" : " gaps"));
    double step = column.ticksPerSample(fit.step(), rateHz);
    grid = new TablePass.Grid(column.steps(), fit.firstStamp(), step);
    return Math.rint(fit.ticks() / step) + 1;
  }

  /** Blank lines are harmless where they are rare or follow every row. */
  private void checkRows(SampleRows rows, long count, Notes notes) {
    long blank = rows.skippedLines();

    if (blank > 5 + count / 1000 && blank < count - 5 && table.columns().size() == 1) {
      throw new BadInputException(
          file, "has " + blank + " blank lines that may be lost samples; remove them or write NaN");
    }
    if (rows.endsInShortRow()) {
      notes.add("warning: the last row, line " + rows.line() + ", is cut short");
    }
  }

  private void settleUnits(
      List<Integer> chosen, List<Swing> swings, ReadOptions options, Notes notes) {
    boolean flagged = options.unit().isPresent() || options.countsPerMillivolt().isPresent();
    for (int position : chosen) {
      Heading heading = signals.get(position).heading();
      if (heading.isConverterCounts() && !flagged) {
        throw new BadInputException(
            file, "holds converter counts; give --gain, the counts a millivolt");
      }
      if (heading.voltageUnit().isEmpty() && !heading.physicalUnit().isEmpty()) {
        microvoltsPerValue[position] = VoltageUnit.MILLIVOLT.microvolts();
        continue;
      }
      List<Swing> alike =
          IntStream.range(0, chosen.size())
              .filter(i -> signals.get(chosen.get(i)).heading().unit().equals(heading.unit()))
              .mapToObj(swings::get)
              .toList();
      Optional<VoltageUnit> stated = heading.voltageUnit().or(table.preamble()::unit);
      microvoltsPerValue[position] = new UnitChoice(file, alike).microvolts(stated, options, notes);
    }
  }

  /** A voltage's unit is left out: it is settled here, against the amplitude and the flags. */
  @Override
  public List<Channel> channels() {
    List<Channel> channels = new ArrayList<>();
    for (Column column : signals) {
      Heading heading = column.heading();
      String name = heading.name().isEmpty() ? "signal " + channels.size() : heading.name();
      if (signals.size() == 1 && (heading.name().isEmpty() || heading.isAnySignal())) {
        name = table.preamble().lead().orElse(heading.name().isEmpty() ? "ECG" : name);
      }
      String unit = heading.voltageUnit().isPresent() ? "" : heading.physicalUnit();
      channels.add(new Channel(name, rateHz, unit, ""));
    }
    return channels;
  }

  @Override
  public double seconds() {
    return seconds;
  }

  @Override
  public Pass read(List<Integer> chosen) {
    double[] scales = new double[chosen.size()];
    Arrays.setAll(scales, lead -> microvoltsPerValue[chosen.get(lead)]);
    return new TablePass(rows(chosen), scales, rateHz, grid);
  }

  private SampleRows rows(List<Integer> chosen) {
    List<Column> columns = new ArrayList<>(chosen.stream().map(signals::get).toList());
    if (time != null) {
      columns.add(time.column());
    }
    return new SampleRows(table, columns, time != null);
  }
}
