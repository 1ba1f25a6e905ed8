package dev.isoline.ops.internal.command;

import dev.isoline.ecg.Parameter;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.lab.detector.DetectorTuning;
import dev.isoline.lab.detector.DetectorTuning.Comparison;
import dev.isoline.lab.detector.HernandoScore;
import dev.isoline.lab.detector.TunableDetector;
import dev.isoline.lab.evolution.Breeding;
import dev.isoline.lab.evolution.Evolver;
import dev.isoline.lab.evolution.Generation;
import dev.isoline.lab.evolution.Outcome;
import dev.isoline.lab.scoring.AnnotatedRecord;
import dev.isoline.lab.scoring.Folds;
import dev.isoline.lab.training.TrainingData;
import dev.isoline.records.BadInputException;
import dev.isoline.records.Recording;
import dev.isoline.records.files.ParameterFile;
import dev.isoline.records.files.Signal;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code isoline tune detector}. */
@Command(
    name = "detector",
    description = "Evolve a QRS detector's parameters under recorded noise.")
final class TuneDetectorCommand implements Runnable {

  private static final int MIN_SECONDS = 5;
  private static final int MAX_SECONDS = 3600;

  @Spec private CommandSpec spec = CommandSpec.create();
  @Mixin private BeatRecords records = new BeatRecords();

  @Option(
      names = "--detector",
      paramLabel = "NAME",
      description = "${COMPLETION-CANDIDATES}. Default: ${DEFAULT-VALUE}.")
  private TunableDetector detector = TunableDetector.WAVELET;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "Tune on all records, and write this parameter file.")
  private @Nullable Path file;

  @Option(
      names = "--folds",
      paramLabel = "K",
      description = "Tune K times, and test each on the patients and noise left out.")
  private @Nullable Integer foldCount;

  @Option(
      names = "--parameters",
      paramLabel = "FILE",
      description = "The set to start from. Default: the shipped one.")
  private @Nullable Path startFile;

  @Option(
      names = "--noise",
      paramLabel = "RECORD",
      description = "A noise record; may be repeated. Default: bw, em and ma of nstdb.")
  private List<Path> noisePaths = new ArrayList<>();

  @Option(
      names = "--seconds",
      paramLabel = "N",
      description = "Length of an excerpt to tune on. Default: 240 for wavelet, else 30.")
  private @Nullable Integer seconds;

  @Option(names = "--individuals", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
  private int individuals = 100;

  @Option(names = "--generations", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
  private int generations = 23;

  @Mixin private EvolutionOptions evolution = new EvolutionOptions();

  @Override
  public void run() {
    if (file == null && foldCount == null) {
      throw new BadInputException("give --out to write a tuned set, --folds to test one, or both");
    }
    int excerptSeconds = seconds == null ? detector.excerptSeconds() : seconds;
    checkRange("--seconds", excerptSeconds, MIN_SECONDS, MAX_SECONDS);
    checkRange("--individuals", individuals, 4, Breeding.MAX_INDIVIDUALS);
    checkRange("--generations", generations, 1, Breeding.MAX_GENERATIONS);
    if (foldCount != null) {
      checkRange("--folds", foldCount, 2, Folds.MAX_COUNT);
    }
    OutputPaths.prepareFile(file);
    Evolver evolver = evolution.evolver(spec.commandLine().getErr());
    ParameterSet start =
        startFile == null ? ParameterSet.defaults() : ParameterFile.read(startFile);
    List<AnnotatedRecord> all = records.open();
    var tuning = new DetectorTuning(detector, start, noises());
    Breeding breeding = DetectorTuning.breeding(individuals, generations);
    List<Generation> history = new ArrayList<>();
    BiFunction<String, List<AnnotatedRecord>, ParameterSet> tune =
        (name, some) -> {
          Outcome outcome = tuning.tune(name, some, excerptSeconds, breeding, evolver);
          history.addAll(outcome.history());
          return outcome.best();
        };

    PrintWriter out = spec.commandLine().getOut();
    if (foldCount != null) {
      print(crossValidate(tuning, tune, all, Folds.shared(foldCount)), out);
    }
    if (file != null) {
      ParameterSet tuned = tune.apply("all records", all);
      ParameterFile.write(file, tuned);
      out.println("Wrote " + file + ":");
      for (Parameter gene : detector.genes()) {
        out.println(
            "  " + gene.name() + " = " + tuned.text(gene) + " (from " + start.text(gene) + ")");
      }
    }
    evolution.plot(history);
    out.flush();
  }

  private static void checkRange(String flag, int value, int min, int max) {
    if (value < min || value > max) {
      throw new BadInputException(flag + " " + value + " is outside " + min + " to " + max);
    }
  }

  private Map<String, Signal> noises() {
    List<Path> paths =
        noisePaths.isEmpty()
            ? Stream.of("bw", "em", "ma")
                .map(TrainingData.reference().folder("nstdb")::resolve)
                .toList()
            : noisePaths;
    Map<String, Signal> noises = new LinkedHashMap<>();
    for (Path path : paths) {
      Recording noise = Recording.open(path);
      Signal signal = Signal.of(noise);
      if (signal.length() < 2 * MIN_SECONDS * signal.rateHz()) {
        throw new BadInputException(path, "is shorter than " + 2 * MIN_SECONDS + " s of noise");
      }
      noises.put(noise.name(), signal);
    }
    return noises;
  }

  private static Map<String, Comparison> crossValidate(
      DetectorTuning tuning,
      BiFunction<String, List<AnnotatedRecord>, ParameterSet> tune,
      List<AnnotatedRecord> all,
      Folds folds) {
    Map<String, Comparison> totals = new LinkedHashMap<>();
    for (int fold = 0; fold < folds.count(); fold++) {
      List<AnnotatedRecord> tested = folds.inside(fold, all);
      if (tested.size() == all.size()) {
        throw new BadInputException("all patients fall in one fold; give more records");
      }
      if (!tested.isEmpty()) {
        ParameterSet tuned = tune.apply("without fold " + fold, folds.outside(fold, all));
        for (AnnotatedRecord record : tested) {
          tuning
              .test(record, tuned)
              .forEach((condition, result) -> totals.merge(condition, result, Comparison::plus));
        }
      }
    }
    return totals;
  }

  private static void print(Map<String, Comparison> results, PrintWriter out) {
    out.println(
        "On patients and noise not tuned on; each pair is the starting set, then the tuned.");
    out.printf(
        "%-12s%18s%18s%18s%18s%n",
        "", "error %, 25 ms", "error %, 150 ms", "mean jitter, ms", "jitter SD, ms");
    results.forEach((condition, result) -> printRow(condition, result, out));
    Comparison noisy =
        results.entrySet().stream()
            .filter(entry -> !entry.getKey().equals(DetectorTuning.CLEAN))
            .map(Map.Entry::getValue)
            .reduce(Comparison::plus)
            .orElseThrow();
    printRow("all noise", noisy, out);
    out.printf(
        Locale.ROOT,
        "Under noise the error changes by %+.1f %% within 25 ms and by %+.1f %% within 150 ms.%n",
        changePercent(noisy, HernandoScore::error),
        changePercent(noisy, HernandoScore::ec57Error));
  }

  private static double changePercent(Comparison result, ToDoubleFunction<HernandoScore> error) {
    double before = error.applyAsDouble(result.before());
    return 100 * (error.applyAsDouble(result.after()) - before) / Math.max(before, 1e-9);
  }

  private static void printRow(String condition, Comparison result, PrintWriter out) {
    List<ToDoubleFunction<HernandoScore>> columns =
        List.of(
            score -> 100 * score.error(),
            score -> 100 * score.ec57Error(),
            HernandoScore::meanJitterMillis,
            HernandoScore::jitterSdMillis);
    out.printf("%-12s", condition);
    for (ToDoubleFunction<HernandoScore> column : columns) {
      out.printf(
          Locale.ROOT,
          "%11.2f%7.2f",
          column.applyAsDouble(result.before()),
          column.applyAsDouble(result.after()));
    }
    out.println();
  }
}
