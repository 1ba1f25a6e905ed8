package dev.isoline.lab.evolution;

import dev.isoline.ecg.Parameter;
import dev.isoline.ecg.ParameterSet;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;

/**
 * Evolves parameter sets. The outcome depends on the seed and the problem alone: not on the number
 * of threads, nor on whether the run was stopped and resumed.
 *
 * @param checkpoints a folder in which each generation is saved, and from which a run resumes
 * @param progress told of every generation, on the calling thread
 */
public record Evolver(
    long seed, int threads, Optional<Path> checkpoints, Consumer<Generation> progress) {

  /** One thread, no checkpoints and no progress. */
  public static Evolver plain(long seed) {
    return new Evolver(seed, 1, Optional.empty(), generation -> {});
  }

  /**
   * Runs to the last generation.
   *
   * @param name the run's name in progress reports and plots
   * @throws CancellationException if the thread is interrupted
   */
  public Outcome minimize(String name, Genome genome, Breeding breeding, Cost cost) {
    Optional<Path> file =
        checkpoints.map(folder -> folder.resolve(fileName(name, genome, breeding, cost)));
    EvolutionRun run = new EvolutionRun(name, genome, breeding, cost, seed, threads);
    Checkpoint state =
        file.flatMap(path -> Checkpoint.read(path, name, breeding, genome.genes().size()))
            .orElseGet(run::first);
    while (true) {
      progress.accept(state.history().get(state.history().size() - 1));
      if (state.history().size() > breeding.generations()) {
        return new Outcome(run.best(state), state.history());
      }
      if (Thread.currentThread().isInterrupted()) {
        throw new CancellationException("tuning was stopped");
      }
      state = run.next(state);
      file.ifPresent(state::write);
    }
  }

  /** The base's cost stands for the data and the objective, which the evolver cannot see. */
  private String fileName(String name, Genome genome, Breeding breeding, Cost cost) {
    ParameterSet base = genome.base();
    List<Object> problem =
        List.of(
            name,
            seed,
            base.toTexts(),
            genome.genes().stream().map(Parameter::toString).toList(),
            breeding.name(),
            breeding.individuals(),
            breeding.generations(),
            cost.of(base));
    return UUID.nameUUIDFromBytes(problem.toString().getBytes(StandardCharsets.UTF_8))
        + ".checkpoint";
  }
}
