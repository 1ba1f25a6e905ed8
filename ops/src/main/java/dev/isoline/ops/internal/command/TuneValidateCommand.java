package dev.isoline.ops.internal.command;

import dev.isoline.ecg.Parameter;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.parameter.WaveletParameters;
import dev.isoline.ecg.stage.Statistics;
import dev.isoline.lab.scoring.Folds;
import dev.isoline.lab.tuning.GeneGroup;
import dev.isoline.lab.tuning.Objective;
import dev.isoline.lab.tuning.Sample;
import dev.isoline.lab.tuning.Split;
import dev.isoline.lab.tuning.Tunable;
import dev.isoline.lab.tuning.Tuner;
import dev.isoline.lab.tuning.Validation;
import dev.isoline.records.BadInputException;
import dev.isoline.records.files.ParameterFile;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code isoline tune validate}. */
@Command(name = "validate", description = "Tune on some patients and test on the others.")
final class TuneValidateCommand implements Callable<Integer> {

  private static final int PAPER_SPLITS = 13;

  @Spec private CommandSpec spec = CommandSpec.create();
  @Mixin private MarkedRecords records = new MarkedRecords();

  @Option(
      names = "--folds",
      paramLabel = "K",
      description = "How many splits. Default: 3, or 13 with --paper-protocol.")
  private @Nullable Integer folds;

  @Option(
      names = "--paper-protocol",
      description = "Split as Dumont does: random thirds of records, so patients are shared.")
  private boolean paperProtocol;

  @Option(names = "--out", paramLabel = "DIR", description = "Write each split's set here.")
  private @Nullable Path folder;

  @Mixin private TunerOptions options = new TunerOptions();
  @Mixin private EvolutionOptions evolution = new EvolutionOptions();

  @Override
  public Integer call() {
    PrintWriter out = spec.commandLine().getOut();
    List<Split> splits = splits();
    OutputPaths.prepareFolder(folder);
    Tuner tuner = options.tuner(evolution.evolver(spec.commandLine().getErr()));
    ParameterSet start = options.start();
    MarkedRecords.Opened opened = records.open(spec.commandLine().getErr());
    List<Sample> samples = opened.samples(tuner.objective(), start);
    if (splits.stream().anyMatch(split -> split.testing().apply(samples).isEmpty())) {
      throw new BadInputException(
          samples.size() + " records leave one of " + splits.size() + " folds empty");
    }

    Validation validation = Validation.run(tuner, start, samples, splits);
    evolution.plot(
        validation.outcomes().stream().flatMap(outcome -> outcome.history().stream()).toList());
    for (int i = 0; folder != null && i < splits.size(); i++) {
      ParameterFile.write(
          folder.resolve("fold-" + i + ".parameters"), validation.outcomes().get(i).best());
    }

    boolean wavelet = tuner.engine() == Tunable.WAVELET;
    ParameterSet rival = wavelet ? start.with(WaveletParameters.published()) : start;
    printSpread(tuner, validation, rival, out);
    out.println(
        paperProtocol
            ? "\nTested on other beats, mostly of the same patients."
            : "\nTested on other patients.");
    for (Objective view : Objective.values()) {
      List<Sample> seen = view == tuner.objective() ? samples : opened.samples(view, start);
      new TuningTable(
              wavelet ? "Table II" : "start", validation.fixed(seen, rival), validation.tuned(seen))
          .print(view, out);
    }
    return opened.all().exitCode();
  }

  private List<Split> splits() {
    int count = folds != null ? folds : paperProtocol ? PAPER_SPLITS : 3;
    if (count < 2 || count > Folds.MAX_COUNT) {
      throw new BadInputException("--folds " + count + " is outside 2 to " + Folds.MAX_COUNT);
    }
    return paperProtocol
        ? Split.asInThePaper(count, evolution.seed())
        : Split.byPatient(Folds.shared(count));
  }

  private static void printSpread(
      Tuner tuner, Validation validation, ParameterSet rival, PrintWriter out) {
    out.printf(
        "%-28s%10s%12s%10s%16s%n", "parameter", "untuned", "tuned mean", "sd", "sd, % of range");
    for (GeneGroup stage : tuner.engine().stages()) {
      for (Parameter gene : stage.genes()) {
        double[] values = validation.values(gene);
        double sd = Statistics.sampleDeviation(values);
        out.printf(
            Locale.ROOT,
            "%-28s%10s%12.2f%10.2f%16.0f%n",
            gene.name(),
            rival.text(gene),
            Statistics.mean(values),
            sd,
            100 * sd / (gene.max() - gene.min()));
      }
    }
  }
}
