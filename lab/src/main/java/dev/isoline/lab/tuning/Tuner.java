package dev.isoline.lab.tuning;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.lab.evolution.Breeding;
import dev.isoline.lab.evolution.Cost;
import dev.isoline.lab.evolution.Evolver;
import dev.isoline.lab.evolution.Generation;
import dev.isoline.lab.evolution.Genome;
import dev.isoline.lab.evolution.Outcome;
import java.util.ArrayList;
import java.util.List;

/** Tunes an engine stage by stage, each starting from the best of the one before. */
public record Tuner(Tunable engine, Objective objective, Breeding breeding, Evolver evolver) {

  /** The tuned set, with the generations of all stages. The label goes before their names. */
  public Outcome tune(String label, ParameterSet start, List<Sample> samples) {
    List<Trial> trials = samples.stream().map(sample -> engine.trial(sample, start)).toList();
    ParameterSet set = start;
    List<Generation> history = new ArrayList<>();
    for (GeneGroup stage : engine.stages()) {
      Cost cost = new TrialCost(objective, trials, stage.points());
      if (objective == Objective.POOLED) {
        cost = new Restrained(cost, set, stage.genes());
      }
      Outcome outcome =
          evolver.minimize(label + stage.name(), new Genome(set, stage.genes()), breeding, cost);
      set = outcome.best();
      history.addAll(outcome.history());
    }
    return new Outcome(set, history);
  }
}
