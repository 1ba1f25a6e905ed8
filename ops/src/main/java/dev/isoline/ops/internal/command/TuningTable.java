package dev.isoline.ops.internal.command;

import dev.isoline.ecg.stage.Statistics;
import dev.isoline.lab.scoring.DumontCost;
import dev.isoline.lab.scoring.Interval;
import dev.isoline.lab.scoring.Point;
import dev.isoline.lab.scoring.RecordErrors;
import dev.isoline.lab.scoring.WaveScore;
import dev.isoline.lab.tuning.Objective;
import dev.isoline.lab.tuning.PooledError;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;

/** Prints the errors of two sets side by side. Each side is a list of test sets. */
record TuningTable(
    String beforeName, List<List<RecordErrors>> before, List<List<RecordErrors>> after) {

  void print(Objective view, PrintWriter out) {
    out.println(
        view == Objective.DUMONT
            ? "\nBest lead for each mark (the papers' rule), in ms"
            : "\nAll leads together, in ms");
    String heads =
        String.format(Locale.ROOT, "%11s%7s%7s%10s", "found %", "mean", "sd", "record_sd");
    out.printf("%-22s%35s%35s%n%-22s%s%s%n", "", beforeName, "tuned", "", heads, heads);
    for (Point point : Point.ALL) {
      out.printf(
          "%-22s%s%s%n",
          point.key(), cells(score(before).of(point)), cells(score(after).of(point)));
    }
    for (Interval interval : Interval.ALL) {
      out.printf(
          "%-22s%s%s%n",
          interval.key(), cells(score(before).of(interval)), cells(score(after).of(interval)));
    }
    out.printf(Locale.ROOT, "%-22s%35.2f%35.2f%n", "pooled error", pooled(before), pooled(after));
    if (view == Objective.DUMONT) {
      out.printf(
          "%-22s%35s%35s%n",
          "Dumont's cost", total(List.of(joined(before))), total(List.of(joined(after))));
      out.printf("%-22s%35s%35s%n", "  detection, bias, sd", parts(before), parts(after));
      if (after.size() > 1) {
        out.printf("%-22s%35s%35s%n", "  of one test set", total(before), total(after));
      }
    }
  }

  private static List<RecordErrors> joined(List<List<RecordErrors>> sets) {
    return sets.stream().flatMap(List::stream).toList();
  }

  private static WaveScore score(List<List<RecordErrors>> sets) {
    return new WaveScore(joined(sets));
  }

  private static String cells(WaveScore.Summary summary) {
    return String.format(
        Locale.ROOT,
        "%11.1f%7.1f%7.1f%10.1f",
        summary.foundPercent(),
        summary.mean(),
        summary.sd(),
        summary.recordSd());
  }

  private static double pooled(List<List<RecordErrors>> sets) {
    return PooledError.of(joined(sets), Point.ALL).meanMillis();
  }

  private static String total(List<List<RecordErrors>> sets) {
    double[] costs = sets.stream().mapToDouble(set -> DumontCost.of(set).total()).toArray();
    String mean = String.format(Locale.ROOT, "%.2f", Statistics.mean(costs));
    return costs.length > 1
        ? String.format(Locale.ROOT, "%s, sd %.2f", mean, Statistics.sampleDeviation(costs))
        : mean;
  }

  private static String parts(List<List<RecordErrors>> sets) {
    DumontCost cost = DumontCost.of(joined(sets));
    return String.format(
        Locale.ROOT, "%.2f, %.2f, %.2f", cost.detection(), cost.bias(), cost.deviation());
  }
}
