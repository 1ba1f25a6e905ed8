package dev.isoline.optimizer.internal.service;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.engine.Models;
import dev.isoline.lab.evolution.Evolver;
import dev.isoline.lab.evolution.Generation;
import dev.isoline.lab.evolution.Outcome;
import dev.isoline.lab.tuning.GeneGroup;
import dev.isoline.lab.tuning.Objective;
import dev.isoline.lab.tuning.Tunable;
import dev.isoline.lab.tuning.Tuner;
import dev.isoline.optimizer.settings.OptimizerSettings;
import dev.isoline.runtime.parameters.PublishedModels;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One tuning run of the service. Its number is its seed, so a run that is killed, or made by two
 * instances at once, is the same run.
 */
record TuningAttempt(
    Tunable engine,
    ParameterSet champion,
    MarkedPatients patients,
    int number,
    OptimizerSettings settings) {

  private static final int REPORTS_PER_STAGE = 10;

  private static final int STEPS_PER_GENERATION = 2;

  /**
   * The best set found.
   *
   * @param convergence the best cost of each generation in milliseconds, stage after stage
   * @param model the new model that the set names, if it names one
   * @param models all that champion and challenger need
   */
  record Result(
      ParameterSet challenger,
      List<Double> convergence,
      @Nullable TunedModel model,
      Models models) {}

  String id() {
    return "run-" + number;
  }

  /** Progress is told under the run's id, with the generations counted through all stages. */
  Result run(PublishedModels published, Consumer<Generation> progress) {
    return engine == Tunable.AUTO ? fineTune(published, progress) : breed(published, progress);
  }

  /** The cost is known at the start and at the end, so those are its two generations. */
  private Result fineTune(PublishedModels published, Consumer<Generation> progress) {
    double before = PatientScore.error(patients.tuning(), champion, published.models());
    progress.accept(new Generation(id(), 1, 2, 0, before, before));
    int steps = STEPS_PER_GENERATION * settings.breeding().generations();
    TunedModel model = TunedModel.of(champion, published, patients.tuning(), steps, number);
    Models models = model.beside(published);
    double after = PatientScore.error(patients.tuning(), model.set(), models);
    return new Result(model.set(), List.of(before, after), model, models);
  }

  private Result breed(PublishedModels published, Consumer<Generation> progress) {
    List<String> stages = engine.stages().stream().map(GeneGroup::name).toList();
    int perStage = settings.breeding().generations() + 1;
    Consumer<Generation> renumbered =
        generation -> {
          if (generation.isMilestone(REPORTS_PER_STAGE)) {
            int through = stages.indexOf(generation.run()) * perStage + generation.number() + 1;
            progress.accept(
                new Generation(
                    id(),
                    through,
                    stages.size() * perStage,
                    generation.evaluations(),
                    generation.bestCost(),
                    generation.medianCost()));
          }
        };
    Evolver evolver =
        new Evolver(number, settings.threads(), Optional.of(checkpoints()), renumbered);
    Outcome outcome =
        new Tuner(engine, Objective.POOLED, settings.breeding(), evolver)
            .tune("", champion, patients.tuning());
    return new Result(
        outcome.best(),
        outcome.history().stream().map(Generation::bestCost).toList(),
        null,
        published.models());
  }

  /** What cannot be deleted does no harm. */
  void forgetCheckpoints() {
    File folder = checkpoints().toFile();
    for (File file : Optional.ofNullable(folder.listFiles()).orElse(new File[0])) {
      file.delete();
    }
    folder.delete();
  }

  private Path checkpoints() {
    return settings.directory().resolve(id());
  }
}
