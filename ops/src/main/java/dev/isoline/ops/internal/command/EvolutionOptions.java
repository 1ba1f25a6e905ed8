package dev.isoline.ops.internal.command;

import dev.isoline.lab.evolution.ConvergencePlot;
import dev.isoline.lab.evolution.Evolver;
import dev.isoline.lab.evolution.Generation;
import dev.isoline.records.BadInputException;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of every command that evolves parameters. */
final class EvolutionOptions {

  private static final int REPORTS_PER_RUN = 10;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The same seed, the same result. Default: 1.")
  private long seed = 1;

  @Option(names = "--threads", paramLabel = "N", description = "Default: all cores.")
  private int threads = Runtime.getRuntime().availableProcessors();

  @Option(
      names = "--checkpoints",
      paramLabel = "DIR",
      description = "Save each generation here; the same command then resumes where it stopped.")
  private @Nullable Path checkpoints;

  @Option(names = "--plot", paramLabel = "FILE", description = "Draw the convergence as SVG.")
  private @Nullable Path plot;

  long seed() {
    return seed;
  }

  /** Checks the flags, and gives an evolver that reports its progress. */
  Evolver evolver(PrintWriter err) {
    if (threads < 1) {
      throw new BadInputException("--threads " + threads + " is less than 1");
    }
    OutputPaths.prepareFolder(checkpoints);
    OutputPaths.prepareFile(plot);
    return new Evolver(
        seed, threads, Optional.ofNullable(checkpoints), generation -> report(generation, err));
  }

  /** Writes the convergence plot, if one was asked for. */
  void plot(List<Generation> history) {
    write(plot, ConvergencePlot.svg(history));
  }

  static void write(@Nullable Path file, String text) {
    if (file == null) {
      return;
    }
    try {
      Files.writeString(file, text);
    } catch (IOException e) {
      throw new BadInputException(file, e);
    }
  }

  private static void report(Generation generation, PrintWriter err) {
    if (generation.isMilestone(REPORTS_PER_RUN)) {
      err.printf(
          Locale.ROOT,
          "%s: generation %d of %d, best cost %.3f, median %.3f%n",
          generation.run(),
          generation.number(),
          generation.last(),
          generation.bestCost(),
          generation.medianCost());
      err.flush();
    }
  }
}
