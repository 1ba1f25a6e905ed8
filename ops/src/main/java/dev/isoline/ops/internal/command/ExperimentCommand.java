package dev.isoline.ops.internal.command;

import dev.isoline.optimizer.internal.hmm.DeLannoyExperiment;
import dev.isoline.optimizer.internal.scoring.AnnotatedRecord;
import dev.isoline.optimizer.internal.training.TrainingData;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Repeats the experiments of the papers behind the trained engines, by the papers' own rules. */
@Command(
    name = "experiment",
    subcommands = ThresholdExperimentCommand.class,
    description = "Repeat the experiment of an engine's paper.")
public final class ExperimentCommand {

  private static final long SEED = 1;

  @Spec private CommandSpec spec = CommandSpec.create();

  @Command(
      name = "hmm",
      description = "De Lannoy's Table 1: the raw signal, fixed scales and selected scales.")
  void hmm(
      @Parameters(
              paramLabel = "RECORD",
              arity = "0..*",
              description = "Default: the paper's ten QTDB records.")
          @Nullable List<Path> paths) {
    List<Path> chosen =
        paths != null
            ? paths
            : DeLannoyExperiment.PAPER_RECORDS.stream()
                .map(TrainingData.reference().folder("qtdb")::resolve)
                .toList();
    var records = chosen.stream().flatMap(path -> AnnotatedRecord.openAll(path).stream()).toList();
    var rows = DeLannoyExperiment.run(records, SEED);
    PrintWriter out = spec.commandLine().getOut();
    out.printf("%-28s%17s%16s%10s%n", "model", "samples right %", "double beats %", "features");
    for (var row : rows) {
      out.printf(
          Locale.ROOT,
          "%-28s%17.1f%16.1f%10.1f%n",
          row.model(),
          row.correctPercent(),
          row.doublePercent(),
          row.features());
    }
  }
}
