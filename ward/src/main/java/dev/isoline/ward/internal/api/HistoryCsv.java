package dev.isoline.ward.internal.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import de.siegmar.fastcsv.writer.CsvWriter;
import dev.isoline.ecg.Quantity;
import dev.isoline.ward.internal.state.AlertCase;
import dev.isoline.ward.internal.state.History;
import dev.isoline.ward.internal.state.Patient;
import dev.isoline.ward.internal.state.Reading;
import dev.isoline.ward.internal.state.Response;
import dev.isoline.ward.internal.state.StayEvent;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A history as one table in time order: a row for each reading, alert and note. */
final class HistoryCsv {
  private static final List<String> RELEASED_COLUMNS =
      List.of(
          ("start,end,type,patient_id,patient_name,bed,label,status,hr_bpm,pr_ms,qrs_ms,qt_ms,"
                  + "qtc_ms,qtc_max_ms,qtc_wide_qrs_ms,baseline_qtc_ms,formula,windows,"
                  + "alert_value_ms,alert_limit_ms,user,text")
              .split(","));

  /** A quantity of a later release follows the released columns. */
  private static final List<String> COLUMNS =
      Stream.of(
              RELEASED_COLUMNS.stream(),
              Stream.of("rhythm", "leads"),
              Quantity.CODED.stream().map(Quantity::column))
          .flatMap(names -> names)
          .distinct()
          .toList();

  /**
   * Where a spreadsheet would see a formula begin. One that expects semicolons or tabs takes no
   * notice of the quotes, so a cell may also begin after either or after a line break.
   */
  private static final Pattern FORMULA = Pattern.compile("(^|[;\\t\\r\\n])(?=[\\h\"]*[=+\\-@])");

  /** Without it, Excel reads UTF-8 as the local code page. */
  private static final String BYTE_ORDER_MARK = "\uFEFF";

  private record Row(long start, Map<String, String> cells) {
    Row(long start, String type) {
      this(start, new HashMap<>(Map.of("start", time(start), "type", type)));
    }

    Row text(String column, String text) {
      cells.put(column, FORMULA.matcher(text).replaceAll("$1'"));
      return this;
    }

    Row number(String column, float value) {
      cells.put(column, Float.isFinite(value) ? String.format(Locale.ROOT, "%.1f", value) : "");
      return this;
    }
  }

  private HistoryCsv() {}

  static byte[] of(History history) {
    var text = new StringWriter().append(BYTE_ORDER_MARK);
    Patient patient = history.patient() == null ? new Patient("", "") : history.patient();
    try (CsvWriter csv = CsvWriter.builder().build(text)) {
      csv.writeRecord(COLUMNS);
      Stream.concat(
              history.points().stream().map(reading -> row(reading, history)),
              history.events().stream().flatMap(HistoryCsv::rows))
          .sorted(Comparator.comparingLong(Row::start))
          .map(row -> row.text("patient_id", patient.id()).text("patient_name", patient.name()))
          .map(row -> COLUMNS.stream().map(name -> row.cells.getOrDefault(name, "")).toList())
          .forEach(csv::writeRecord);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString().getBytes(UTF_8);
  }

  private static Row row(Reading reading, History history) {
    Row row = new Row(reading.start(), "reading");
    Quantity.CODED.forEach(quantity -> row.number(quantity.column(), reading.value(quantity)));
    return row.text("end", time(reading.end()))
        .text("bed", reading.bed())
        .text("label", reading.bed().equals(history.bed()) ? history.label() : "")
        .text("status", reading.status())
        .number("qtc_max_ms", reading.qtcMaxMillis())
        .number("qtc_wide_qrs_ms", reading.wideQrsQtcMillis())
        .number("baseline_qtc_ms", reading.baselineQtcMillis())
        .text("formula", word(reading.formula()))
        .text("rhythm", reading.rhythm())
        .text("leads", reading.leads().replace(',', ' '))
        .text("text", reading.backfill() ? "sent late" : "")
        .text("windows", Integer.toString(reading.windows()));
  }

  /** An alert's row has the answer in force, and each answer has a row of its own. */
  private static Stream<Row> rows(StayEvent event) {
    AlertCase alert = event.alert();
    List<Response> answers = alert != null && alert.leading() ? alert.responses() : List.of();
    return Stream.concat(
        Stream.of(row(event)),
        answers.stream()
            .map(
                each ->
                    new Row(each.at(), "answer")
                        .text("status", word(each.kind()))
                        .text("user", each.user())
                        .text("text", each.reason())));
  }

  private static Row row(StayEvent event) {
    AlertCase alert = event.alert();
    if (alert == null) {
      return new Row(event.at(), word(event.kind()))
          .text("user", event.user())
          .text("text", event.text());
    }
    Response response = alert.response();
    Long until = event.until();
    return new Row(event.at(), alert.kindName())
        .text("end", until == null ? "" : time(until))
        .text("bed", alert.bed())
        .text("label", alert.label())
        .text("status", response == null ? "unanswered" : word(response.kind()))
        .number("alert_value_ms", alert.worstMillis())
        .number("alert_limit_ms", alert.limitMillis())
        .text("user", response == null ? "" : response.user())
        .text("text", response == null ? "" : response.reason());
  }

  private static String time(long millis) {
    return Instant.ofEpochMilli(millis).toString();
  }

  private static String word(Enum<?> value) {
    return value.name().toLowerCase(Locale.ROOT);
  }
}
