package dev.isoline.ops.internal.command;

import dev.isoline.ecg.Parameter;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.lab.evolution.Cost;
import dev.isoline.lab.scoring.Point;
import dev.isoline.lab.tuning.Objective;
import dev.isoline.lab.tuning.Sensitivity;
import dev.isoline.lab.tuning.Trial;
import dev.isoline.lab.tuning.TrialCost;
import dev.isoline.lab.tuning.Trials;
import dev.isoline.lab.tuning.Tunable;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code isoline tune sensitivity}. */
@Command(
    name = "sensitivity",
    description =
        "Show how the cost changes when each wavelet parameter moves a tenth of its range.")
final class TuneSensitivityCommand implements Callable<Integer> {

  @Spec private CommandSpec spec = CommandSpec.create();
  @Mixin private MarkedRecords records = new MarkedRecords();
  @Mixin private WaveletStudy study = new WaveletStudy();

  @Option(
      names = "--objective",
      paramLabel = "NAME",
      description = "pooled (the default) or dumont.")
  private Objective objective = Objective.POOLED;

  @Override
  public Integer call() {
    ParameterSet set = study.parameters();
    MarkedRecords.Opened opened = records.open(spec.commandLine().getErr());
    List<Trial> trials = opened.samples(objective, set).stream().map(Trials::transformed).toList();
    Cost cost = new TrialCost(objective, trials, Point.ALL);
    List<Parameter> genes =
        Tunable.WAVELET.stages().stream().flatMap(stage -> stage.genes().stream()).toList();
    PrintWriter out = spec.commandLine().getOut();
    out.printf(
        Locale.ROOT,
        "Cost %.2f%n%-28s%10s%10s%10s%n",
        cost.of(set),
        "parameter",
        "value",
        "down",
        "up");
    for (Sensitivity row : Sensitivity.of(genes, set, cost)) {
      out.printf(
          Locale.ROOT,
          "%-28s%10s%+10.2f%+10.2f%n",
          row.parameter().name(),
          set.text(row.parameter()),
          row.down(),
          row.up());
    }
    return opened.all().exitCode();
  }
}
