package dev.isoline.lab.report;

import dev.isoline.ecg.stage.Statistics;
import dev.isoline.lab.scoring.DetectionScore;
import dev.isoline.lab.scoring.DumontCost;
import dev.isoline.lab.scoring.Interval;
import dev.isoline.lab.scoring.Point;
import dev.isoline.lab.scoring.WaveScore;
import dev.isoline.lab.scoring.WindowError;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * One titled table of named rows, from which the text, the JSON and the page are all made.
 *
 * @param group the JSON object that holds the rows
 */
record Figures(String group, String title, List<String> columns, Map<String, List<Number>> rows) {

  private static final String WAVES = "waves";

  /** The tables that these records' annotations allow. */
  static List<Figures> of(List<RecordResult> results) {
    List<Figures> tables = new ArrayList<>();
    results.stream()
        .flatMap(result -> result.detection().stream())
        .reduce(DetectionScore::plus)
        .ifPresent(score -> tables.add(detection(score)));
    var waves = new WaveScore(results.stream().map(RecordResult::waves).toList());
    if (waves.records().stream().anyMatch(record -> !record.reference().isEmpty())) {
      tables.addAll(List.of(errors(waves), byRecord(waves), inventedP(waves), cost(waves)));
    }
    List<WindowError> windows = results.stream().flatMap(r -> r.windows().stream()).toList();
    if (!windows.isEmpty()) {
      tables.add(windows(windows));
    }
    return tables;
  }

  /** A number for a reader: whole if it is a count, and a dash if there is none. */
  static String format(Number value) {
    if (value instanceof Double number) {
      return number.isNaN() ? "-" : String.format(Locale.ROOT, "%.2f", number);
    }
    return value.toString();
  }

  private static Figures detection(DetectionScore score) {
    return single(
        "beats",
        "Detection by the EC57 rules (counts, %)",
        List.of("beats", "missed", "extra", "se", "ppv", "f1"),
        "qrs",
        score.beats(),
        score.missed(),
        score.extra(),
        score.sensitivityPercent(),
        score.predictivityPercent(),
        score.f1Percent());
  }

  private static Figures errors(WaveScore waves) {
    Map<String, List<Number>> rows = new LinkedHashMap<>();
    Point.ALL.forEach(point -> rows.put(point.key(), cells(waves.of(point))));
    Interval.ALL.forEach(interval -> rows.put(interval.key(), cells(waves.of(interval))));
    return new Figures(
        WAVES,
        "Errors of single beats (% found, ms; late or long is positive)",
        List.of("found", "mean", "sd", "record_sd"),
        rows);
  }

  private static List<Number> cells(WaveScore.Summary summary) {
    return List.of(summary.foundPercent(), summary.mean(), summary.sd(), summary.recordSd());
  }

  private static Figures byRecord(WaveScore waves) {
    Map<String, List<Number>> rows = new LinkedHashMap<>();
    for (Interval interval : Interval.ALL) {
      WaveScore.ByRecord score = waves.byRecord(interval);
      rows.put(
          interval.key() + "_by_record",
          List.of(score.records(), score.mean(), score.sd(), score.mae()));
    }
    return new Figures(
        WAVES, "Each record's median error (ms)", List.of("records", "mean", "sd", "mae"), rows);
  }

  private static Figures windows(List<WindowError> windows) {
    Map<String, List<Number>> rows = new LinkedHashMap<>();
    for (Interval interval : Interval.ALL) {
      double[] errors =
          windows.stream()
              .filter(w -> w.interval() == interval)
              .mapToDouble(WindowError::errorMillis)
              .toArray();
      double[] sizes = Arrays.stream(Statistics.present(errors)).map(Math::abs).toArray();
      long gross = Arrays.stream(sizes).filter(size -> size > WindowError.GROSS_MILLIS).count();
      rows.put(
          interval.key(),
          List.of(
              errors.length,
              100.0 * sizes.length / errors.length,
              Statistics.mean(errors),
              Statistics.deviation(errors),
              Statistics.mean(sizes),
              100.0 * gross / sizes.length));
    }
    return new Figures(
        "windows",
        "Errors of windows (% given a value, ms, % over 40 ms wrong)",
        List.of("windows", "given", "mean", "sd", "mae", "gross"),
        rows);
  }

  private static Figures inventedP(WaveScore waves) {
    return single(
        WAVES,
        "P waves reported in records that have none",
        List.of("beats", "percent"),
        "p_where_none_marked",
        waves.inventedP().beats(),
        waves.inventedP().percent());
  }

  private static Figures cost(WaveScore waves) {
    DumontCost cost = DumontCost.of(waves.records());
    return single(
        WAVES,
        "Dumont's cost (the best figures published before it cost 21)",
        List.of("detection", "bias", "deviation", "total"),
        "dumont_cost",
        cost.detection(),
        cost.bias(),
        cost.deviation(),
        cost.total());
  }

  private static Figures single(
      String group, String title, List<String> columns, String row, Number... cells) {
    return new Figures(group, title, columns, Map.of(row, List.of(cells)));
  }
}
