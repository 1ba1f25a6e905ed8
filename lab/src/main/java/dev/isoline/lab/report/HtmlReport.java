package dev.isoline.lab.report;

import static dev.isoline.lab.plot.Drawing.escape;

import dev.isoline.lab.plot.Drawing;
import dev.isoline.lab.scoring.DetectionScore;
import dev.isoline.lab.scoring.Interval;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** An evaluation as one page, with no script and nothing to fetch. */
final class HtmlReport {

  private static final int WORST_RECORDS = 9;
  private static final String HEAD =
      """
      <!doctype html>
      <html lang="en"><meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <title>Isoline evaluation</title>
      <style>
      body { font: 15px/1.45 system-ui, sans-serif; color: #1b2430; background: #fff;
        max-width: 84rem; margin: 2rem auto; padding: 0 1rem }
      section { display: grid; gap: 1.5rem 2.5rem; align-items: start;
        grid-template-columns: repeat(auto-fill, minmax(min(24rem, 100%), 1fr)) }
      section.tables { display: block; columns: 26rem; column-gap: 2.5rem }
      table { border-collapse: collapse; width: 100%; font-variant-numeric: tabular-nums;
        break-inside: avoid; margin-bottom: 1.5rem }
      caption { text-align: left; font-weight: 600 }
      th, td { padding: .15rem .4rem; text-align: right; border-bottom: 1px solid #dde2e8 }
      th { font-weight: 400; color: #4a5666 }
      th:first-child { text-align: left; overflow-wrap: anywhere }
      figure { margin: 0 }
      """
          + Drawing.STYLE
          + "</style>\n<h1>Isoline evaluation</h1>\n";

  private HtmlReport() {}

  static String of(List<String> conditions, List<RecordResult> results) {
    StringBuilder page = new StringBuilder(HEAD);
    page.append("<p>").append(escape(String.join("; ", conditions))).append(".</p>\n");
    page.append("<section class=\"tables\">\n");
    Figures.of(results).forEach(figures -> page.append(table(figures)));
    page.append("</section>\n");
    page.append(
        section(
            "Agreement by record",
            "Each dot is one record's median. The limits of agreement lie 1.96 deviations from the bias.",
            Interval.ALL.stream().flatMap(i -> BlandAltmanPlot.of(i, results).stream()).toList()));
    page.append(
        section(
            "Worst records by QT",
            "A typical beat of each, with P onset, P end, QRS onset, QRS end and T end by the"
                + " <b class=\"reference\">reference (solid)</b> and the"
                + " <b class=\"engine\">engine (dashed)</b>.",
            worstBeats(results)));
    page.append("<h2>Every record</h2>\n").append(table(everyRecord(results)));
    return page.append("</html>\n").toString();
  }

  private static String section(String title, String noteHtml, List<String> figures) {
    return figures.isEmpty()
        ? ""
        : "<h2>%s</h2>\n<p>%s</p>\n<section>\n%s</section>\n"
            .formatted(title, noteHtml, String.join("", figures));
  }

  /** Records with no QT at all come first: NaN sorts as the largest error. */
  private static List<String> worstBeats(List<RecordResult> results) {
    Comparator<RecordResult> byError =
        Comparator.comparingDouble(result -> Math.abs(result.waves().medianError(Interval.QT)));
    return results.stream()
        .sorted(byError.reversed())
        .flatMap(result -> result.typicalBeat().map(beat -> beatFigure(result, beat)).stream())
        .limit(WORST_RECORDS)
        .toList();
  }

  private static String beatFigure(RecordResult result, TypicalBeat beat) {
    double error = result.waves().medianError(Interval.QT);
    String caption =
        "<b>%s</b> at %s s: %s"
            .formatted(
                escape(result.name()),
                Math.round(beat.reference().rMillis() / 1000),
                Double.isNaN(error)
                    ? "no QT measured"
                    : "median QT error " + BlandAltmanPlot.signed(error) + " ms");
    return BeatPlot.of(result.name(), beat).toFigure(caption);
  }

  private static Figures everyRecord(List<RecordResult> results) {
    Map<String, List<Number>> rows = new LinkedHashMap<>();
    for (RecordResult result : results) {
      List<Number> cells = new ArrayList<>();
      cells.add(result.waves().reference().size());
      cells.add(result.waves().errors(Interval.QT).length);
      Interval.ALL.forEach(interval -> cells.add(result.waves().medianError(interval)));
      cells.add(result.detection().<Number>map(DetectionScore::missed).orElse(Double.NaN));
      cells.add(result.detection().<Number>map(DetectionScore::extra).orElse(Double.NaN));
      rows.put(result.name(), cells);
    }
    return new Figures(
        "records",
        "Median errors (ms) and counts of beats",
        List.of("marked", "with QT", "PR", "QRS", "QT", "missed", "extra"),
        rows);
  }

  private static String table(Figures figures) {
    StringBuilder html = new StringBuilder("<table><caption>" + escape(figures.title()));
    html.append("</caption>\n<tr><td>");
    figures.columns().forEach(column -> html.append("<th scope=\"col\">").append(column));
    figures
        .rows()
        .forEach(
            (name, cells) -> {
              html.append("\n<tr><th scope=\"row\">").append(escape(name));
              cells.forEach(cell -> html.append("<td>").append(Figures.format(cell)));
            });
    return html.append("\n</table>\n").toString();
  }
}
