package dev.isoline.ops.internal.command;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.engine.Models;
import dev.isoline.lab.detector.ThresholdTrial;
import dev.isoline.lab.detector.ThresholdTrial.Upset;
import dev.isoline.lab.scoring.DetectionScore;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** Measures the genetic threshold, for which its paper gives no results. */
@Command(
    name = "threshold",
    description =
        "Bansal and Patil's genetic threshold: beats lost after a spike or a drop in amplitude.")
final class ThresholdExperimentCommand implements Runnable {

  private static final List<String> WAYS = List.of("highest_peak", "genetic");

  @Spec private CommandSpec spec = CommandSpec.create();
  @Mixin private BeatRecords records = new BeatRecords();

  @Override
  public void run() {
    List<ParameterSet> sets =
        WAYS.stream()
            .map(
                way ->
                    ParameterSet.defaults()
                        .with(Map.of("detector", "pan_tompkins", "pan_tompkins.learning", way)))
            .toList();
    var results =
        records.open().parallelStream()
            .map(record -> ThresholdTrial.run(record, sets, Models.SHIPPED))
            .toList();
    PrintWriter out = spec.commandLine().getOut();
    out.printf("%-8s%-14s%8s%8s%8s%n", "upset", "learning", "beats", "lost", "extra");
    for (Upset upset : Upset.values()) {
      List<DetectionScore> totals =
          results.stream()
              .map(result -> result.getOrDefault(upset, List.of()))
              .reduce(ThresholdTrial::sum)
              .orElseThrow();
      for (int way = 0; way < WAYS.size(); way++) {
        DetectionScore score = totals.get(way);
        out.printf(
            Locale.ROOT,
            "%-8s%-14s%8d%8d%8d%n",
            upset.name().toLowerCase(Locale.ROOT),
            WAYS.get(way),
            score.beats(),
            score.missed(),
            score.extra());
      }
    }
    out.flush();
  }
}
