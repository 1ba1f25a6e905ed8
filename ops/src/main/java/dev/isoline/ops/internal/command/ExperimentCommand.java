package dev.isoline.ops.internal.command;

import dev.isoline.lab.cnn.CappellazzoExperiment;
import dev.isoline.lab.hmm.DeLannoyExperiment;
import dev.isoline.lab.scoring.AnnotatedRecord;
import dev.isoline.lab.training.FoldModels;
import dev.isoline.lab.training.TrainingData;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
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

  @Command(
      name = "cnn",
      description =
          "Cappellazzo's precision and recall of R, P and T, trained with and without noise.")
  void cnn(
      @Option(
              names = "--fold-models",
              paramLabel = "DIR",
              required = true,
              description = "What train cnn --folds wrote. Fold 0 is trained again without noise.")
          Path folder) {
    FoldModels folds = FoldModels.read(folder);
    var rows =
        new CappellazzoExperiment(TrainingData.reference())
            .run(folds, SEED, spec.commandLine().getErr()::println);
    PrintWriter out = spec.commandLine().getOut();
    out.printf("%13s%30s%28s%n", "", "all folds", "F1 on fold 0, trained");
    out.printf(
        "%-6s%7s%10s%10s%10s%14s%14s%n",
        "wave", "noise", "precision", "recall", "F1", "with noise", "without");
    for (var row : rows) {
      out.printf(
          Locale.ROOT,
          "%-6s%7.2f%10.1f%10.1f%10.1f%14.1f%14.1f%n",
          row.wave(),
          row.noiseDeviation(),
          row.all().predictivityPercent(),
          row.all().sensitivityPercent(),
          row.all().f1Percent(),
          row.firstFold().f1Percent(),
          row.firstFoldWithoutNoise().f1Percent());
    }
  }
}
