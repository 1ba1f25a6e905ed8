package dev.isoline.ops.internal.command;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.lab.evolution.Outcome;
import dev.isoline.lab.tuning.EvaluationSpeed;
import dev.isoline.lab.tuning.Sample;
import dev.isoline.lab.tuning.Trials;
import dev.isoline.lab.tuning.Tunable;
import dev.isoline.lab.tuning.Tuner;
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
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** {@code isoline tune}. */
@Command(
    name = "tune",
    description = "Evolve the delineator's parameters on marked records, and write them to a file.",
    subcommands = {
      TuneValidateCommand.class,
      TuneSensitivityCommand.class,
      TuneRocCommand.class,
      TunePatientCommand.class,
      TuneDetectorCommand.class,
    })
public final class TuneCommand implements Callable<Integer> {

  @Spec private CommandSpec spec = CommandSpec.create();
  @Mixin private MarkedRecords records = new MarkedRecords();

  // Not 'required', as picocli would then want it before a subcommand too.
  @Option(names = "--out", paramLabel = "FILE", description = "The parameter file to write.")
  private @Nullable Path file;

  @Mixin private TunerOptions options = new TunerOptions();
  @Mixin private EvolutionOptions evolution = new EvolutionOptions();

  @Override
  public Integer call() {
    if (file == null) {
      throw new ParameterException(spec.commandLine(), "Missing required option: '--out=FILE'");
    }
    OutputPaths.prepareFile(file);
    PrintWriter out = spec.commandLine().getOut();
    Tuner tuner = options.tuner(evolution.evolver(spec.commandLine().getErr()));
    ParameterSet start = options.start();
    MarkedRecords.Opened opened = records.open(spec.commandLine().getErr());
    List<Sample> samples = opened.samples(tuner.objective(), start);

    long startNanos = System.nanoTime();
    Outcome outcome = tuner.tune("", start, samples);
    double seconds = (System.nanoTime() - startNanos) / 1e9;
    ParameterFile.write(file, outcome.best());
    evolution.plot(outcome.history());

    out.printf(
        Locale.ROOT,
        "Wrote %s, tuned on %d records in %.0f s and %d evaluations.%n",
        file,
        samples.size(),
        seconds,
        outcome.evaluations());
    if (tuner.engine() == Tunable.WAVELET) {
      EvaluationSpeed speed = EvaluationSpeed.measure(tuner.objective(), samples, outcome.best());
      out.printf(
          Locale.ROOT,
          "Evaluations of all waves, a second and core: %.0f with the transforms kept, %.0f without.%n",
          speed.cachedPerSecond(),
          speed.uncachedPerSecond());
    }
    new TuningTable(
            "start",
            List.of(Trials.measure(samples, start)),
            List.of(Trials.measure(samples, outcome.best())))
        .print(tuner.objective(), out);
    out.println("These are the records that were tuned on; 'tune validate' tests on others.");
    return opened.all().exitCode();
  }
}
