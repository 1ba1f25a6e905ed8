package dev.isoline.ops.internal.analyze;

import static java.nio.charset.StandardCharsets.UTF_8;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import dev.isoline.ecg.QtcFormula;
import dev.isoline.ecg.Quantity;
import dev.isoline.records.CartReading;
import dev.isoline.records.Recording;
import dev.isoline.records.text.Texts;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One row of {@code summary.csv}: a record's results, or why a file has none. */
public final class SummaryRow {
  private static final List<String> COLUMNS =
      List.of(
          ("record,status,hr_bpm,pr_ms,qrs_ms,qt_ms,qtc_ms,formula,qtc_fridericia_ms,qtc_bazett_ms,"
                  + "qtc_framingham_ms,qtc_hodges_ms,qtc_max_ms,judged_qtc_ms,qt_spread_ms,pr_spread_ms,rhythm,"
                  + "other_rhythms,leads,duration_s,measured_percent,beats,alerts,alert_kinds,cart_hr_bpm,"
                  + "cart_pr_ms,cart_qrs_ms,cart_qt_ms,cart_qtc_ms,file,reason,notes")
              .split(","));

  private final String[] cells = new String[COLUMNS.size()];

  private SummaryRow(String name, Path file, String status, String reason) {
    Arrays.fill(cells, "");
    put("record", name);
    put("file", file.toString());
    put("status", status);
    put("reason", reason);
  }

  /** A file that was not measured. The status is refused, failed or passed_over. */
  public static SummaryRow unmeasured(String name, Path file, String status, String reason) {
    String prefix = file + ": ";
    return new SummaryRow(
        name, file, status, reason.startsWith(prefix) ? reason.substring(prefix.length()) : reason);
  }

  public static SummaryRow of(Recording recording, Tally tally, QtcFormula formula) {
    String reason = tally.beats() == 0 ? Tally.NO_BEATS : "";
    var row = new SummaryRow(recording.name(), recording.file(), tally.status(), reason);
    Stream.of(Quantity.values())
        .filter(quantity -> COLUMNS.contains(quantity.column()))
        .forEach(
            quantity -> row.put(quantity.column(), tally.median(window -> window.value(quantity))));
    row.put("formula", formula.name().toLowerCase(Locale.ROOT));
    for (QtcFormula each : QtcFormula.values()) {
      row.put(
          "qtc_" + each.name().toLowerCase(Locale.ROOT) + "_ms",
          tally.median(window -> each.correct(window.qtMillis(), window.rrMillis())));
    }
    row.put("qtc_max_ms", tally.longestQtcMillis());
    List<String> rhythms = tally.rhythms();
    row.put("rhythm", rhythms.isEmpty() ? "unknown" : rhythms.get(0));
    row.put("other_rhythms", rhythms.stream().skip(1).collect(Collectors.joining(" ")));
    row.put("leads", tally.leads());
    double seconds = (double) recording.sampleCount().orElse(0) / recording.rateHz();
    row.put("duration_s", seconds);
    row.put("measured_percent", Math.min(100, 100 * tally.measuredSeconds() / seconds));
    row.put("beats", (double) tally.beats());
    row.put("alerts", tally.alertCount());
    row.put("alert_kinds", String.join(" ", tally.alertKinds()));
    CartReading cart = recording.cartReading();
    row.put("cart_hr_bpm", cart.heartRateBpm());
    row.put("cart_pr_ms", cart.prMillis());
    row.put("cart_qrs_ms", cart.qrsMillis());
    row.put("cart_qt_ms", cart.qtMillis());
    row.put("cart_qtc_ms", cart.qtcMillis());
    row.put("notes", String.join("; ", recording.notes()));
    return row;
  }

  /** {@code summary.csv}, or the next free name if somebody's own table has that one. */
  public static Path fileIn(Path folder) throws IOException {
    byte[] start = String.join(",", COLUMNS.subList(0, 3)).getBytes(UTF_8);
    for (int number = 1; ; number++) {
      Path file = folder.resolve(number == 1 ? "summary.csv" : "summary-" + number + ".csv");
      if (!Files.exists(file) || Files.size(file) == 0) {
        return file;
      }
      try (InputStream in = Files.newInputStream(file)) {
        if (Arrays.equals(in.readNBytes(start.length), start)) {
          return file;
        }
      }
    }
  }

  public static void write(Path file, List<SummaryRow> rows) throws IOException {
    try (CsvWriter csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(file)) {
      csv.writeRecord(COLUMNS);
      // A spreadsheet would run a file's name that starts like a formula.
      rows.forEach(
          row ->
              csv.writeRecord(
                  Stream.of(row.cells)
                      .map(cell -> cell.replaceFirst("^(?=[-=+@\\t\\r])", "'"))
                      .toList()));
    }
  }

  /** Empty where there is no value. */
  String get(String column) {
    return cells[COLUMNS.indexOf(column)];
  }

  /** NaN where there is no value. */
  double number(String column) {
    return Texts.number(get(column));
  }

  private void put(String column, String text) {
    cells[COLUMNS.indexOf(column)] = text;
  }

  private void put(String column, double value) {
    put(column, Double.isFinite(value) ? Texts.plain((double) Math.round(value * 10) / 10) : "");
  }
}
