package dev.isoline.ops.internal.analyze;

import static dev.isoline.lab.plot.Drawing.escape;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.isoline.ecg.Limits;
import dev.isoline.ecg.QtcFormula;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes {@code RECORD.html} and {@code index.html}. Their numbers can be read with no script. */
public final class ReportPages {
  public static final String INDEX = "index";

  private static final String HEAD =
      """
      <!doctype html>
      <html lang="en" data-theme="light"><meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <meta http-equiv="Content-Security-Policy"
       content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline' data:">
      """
          + InlinedPage.styles();
  private static final String FOOT =
      "<footer>Measured by Isoline, which is not a certified medical device. Check the marks before acting on a value.</footer>\n";
  private static final List<String> INTERVALS =
      List.of("hr_bpm", "pr_ms", "qrs_ms", "qt_ms", "qtc_ms");

  private ReportPages() {}

  public static void writeRecord(Path folder, SummaryRow row, ObjectNode data) throws IOException {
    var page = new StringBuilder(start(row.get("record")));
    page.append("<p class=\"quiet\">From ").append(escape(row.get("file"))).append("</p>\n");
    page.append("<p>").append(escape(conditions(row))).append("</p>\n");
    for (String text : List.of(problem(row), row.get("notes"))) {
      page.append(text.isEmpty() ? "" : "<p class=\"remark\">" + escape(text) + "</p>\n");
    }
    page.append("<table>")
        .append(cells("th", "", "Rate (bpm)", "PR (ms)", "QRS (ms)", "QT (ms)", "QTc (ms)"));
    page.append(
        cells(
            "td",
            "Isoline",
            whole(row, "hr_bpm"),
            withSpread(row, "pr"),
            whole(row, "qrs_ms"),
            withSpread(row, "qt"),
            whole(row, "qtc_ms") + " (" + capitalised(row.get("formula")) + ")"));
    if (INTERVALS.stream().anyMatch(column -> !row.get("cart_" + column).isEmpty())) {
      page.append(
          cells(
              "td",
              Stream.concat(
                      Stream.of("The cart, by its own formula"),
                      INTERVALS.stream().map(column -> whole(row, "cart_" + column)))
                  .toArray(String[]::new)));
    }
    page.append("</table>\n<p class=\"quiet\">")
        .append(row.get("qtc_ms").isEmpty() ? "" : formulas(row))
        .append("</p>\n");
    if (row.number("judged_qtc_ms") <= row.number("qtc_ms") - 10) {
      page.append(
          "<p>The QRS is wide. Allowing for that, the alerts judge a QTc of "
              + whole(row, "judged_qtc_ms")
              + " ms.</p>\n");
    }
    page.append(
            "<noscript>The figures need JavaScript.</noscript>\n<div id=\"trend\"></div><div id=\"figures\"></div>\n")
        .append(FOOT);
    // A lead's name comes from the file, and must not be able to end the script element.
    page.append("<script type=\"application/json\" id=\"data\">")
        .append(data.toString().replace("<", "\\u003c"))
        .append("</script>\n");
    page.append(InlinedPage.scripts(data.has("trend"))).append("</html>\n");
    Files.writeString(folder.resolve(row.get("record") + ".html"), page);
  }

  /** Lists the records with the longest QTc first, and then the files that have none. */
  public static void writeIndex(Path folder, List<SummaryRow> rows, Limits limits)
      throws IOException {
    Map<Boolean, List<SummaryRow>> byMeasured =
        rows.stream().collect(Collectors.partitioningBy(row -> !row.get("qtc_ms").isEmpty()));
    List<SummaryRow> measured = new ArrayList<>(byMeasured.getOrDefault(true, List.of()));
    List<SummaryRow> others = byMeasured.getOrDefault(false, List.of());
    measured.sort(Comparator.comparingDouble(row -> -row.number("qtc_ms")));
    var page = new StringBuilder(start("Records by QTc"));
    page.append(
        "<p>%s with a QTc by %s's formula, longest first; %s with none. ▲ marks a QTc over %s ms.</p>\n"
            .formatted(
                measured.size(),
                capitalised(limits.formula().name()),
                others.size(),
                Math.round(limits.qtcHighMillis())));
    page.append("<table>")
        .append(
            cells(
                "th",
                "Record",
                "QTc (ms)",
                "Longest QTc",
                "QT",
                "The cart's QT",
                "PR",
                "QRS",
                "Rate (bpm)",
                "Measured (%)",
                "Rhythm",
                "Alerts"));
    for (SummaryRow row : measured) {
      page.append(
          cells(
              "td",
              link(row),
              flagged(row, "qtc_ms", limits),
              flagged(row, "qtc_max_ms", limits),
              withSpread(row, "qt"),
              whole(row, "cart_qt_ms"),
              whole(row, "pr_ms"),
              whole(row, "qrs_ms"),
              whole(row, "hr_bpm"),
              whole(row, "measured_percent"),
              row.get("rhythm"),
              row.get("alert_kinds")));
    }
    page.append("</table>\n");
    if (!others.isEmpty()) {
      page.append("<h2>With no QTc</h2>\n<table class=\"words\">")
          .append(cells("th", "File", "Why", "Alerts"));
      others.forEach(
          row ->
              page.append(
                  cells(
                      "td",
                      row.get("formula").isEmpty() ? escape(row.get("file")) : link(row),
                      escape(problem(row)),
                      row.get("alert_kinds"))));
      page.append("</table>\n");
    }
    Files.writeString(folder.resolve(INDEX + ".html"), page.append(FOOT).append("</html>\n"));
  }

  private static String start(String title) {
    return HEAD
        + "<title>"
        + escape(title)
        + "</title>\n<body class=\"file-report\"><h1>"
        + escape(title)
        + "</h1>\n";
  }

  private static String conditions(SummaryRow row) {
    long seconds = Math.round(row.number("duration_s"));
    String length =
        seconds < 120
            ? seconds + " s"
            : seconds < 7200
                ? seconds / 60 + " min"
                : "%s h %s min".formatted(seconds / 3600, seconds / 60 % 60);
    return "%s long, with a QT in %s %% of it. Beats: %s. Rhythm: %s%s. Alerts: %s."
        .formatted(
            length,
            whole(row, "measured_percent"),
            row.get("beats"),
            row.get("rhythm"),
            row.get("other_rhythms").isEmpty()
                ? ""
                : ", at times " + row.get("other_rhythms").replace(" ", ", "),
            row.get("alerts"));
  }

  private static String problem(SummaryRow row) {
    String status = row.get("status").replace('_', ' ');
    if (status.equals("ok")) {
      return "";
    }
    return row.get("reason").isEmpty()
        ? "No QT was measured: " + status
        : capitalised(status) + ": " + row.get("reason");
  }

  private static String formulas(SummaryRow row) {
    return Stream.of(QtcFormula.values())
        .map(
            formula ->
                capitalised(formula.name())
                    + " "
                    + whole(row, "qtc_" + formula.name().toLowerCase(Locale.ROOT) + "_ms"))
        .collect(
            Collectors.joining(
                ", ",
                "QTc in ms: ",
                ". Values are medians over the measured windows; the ± is meant to hold a cardiologist's value nine times in ten."));
  }

  private static String link(SummaryRow row) {
    String address = URLEncoder.encode(row.get("record"), UTF_8).replace("+", "%20");
    // A record's name alone does not say whose it is: each patient's folder may hold an IM0001.
    return "<a href=\"%s.html\">%s</a><br><small class=\"quiet\">%s</small>"
        .formatted(address, escape(row.get("record")), escape(row.get("file")));
  }

  private static String flagged(SummaryRow row, String column, Limits limits) {
    return row.number(column) > limits.qtcHighMillis()
        ? "<span data-over><b>" + whole(row, column) + "</b></span>"
        : whole(row, column);
  }

  private static String withSpread(SummaryRow row, String interval) {
    String spread = interval + "_spread_ms";
    return whole(row, interval + "_ms")
        + (row.get(spread).isEmpty() ? "" : " ± " + whole(row, spread));
  }

  private static String whole(SummaryRow row, String column) {
    return row.get(column).isEmpty() ? "–" : Long.toString(Math.round(row.number(column)));
  }

  private static String capitalised(String word) {
    return word.substring(0, 1).toUpperCase(Locale.ROOT)
        + word.substring(1).toLowerCase(Locale.ROOT);
  }

  private static String cells(String tag, String... html) {
    return Stream.of(html)
        .map(cell -> "<" + tag + ">" + cell)
        .collect(Collectors.joining("", "<tr>", "\n"));
  }
}
