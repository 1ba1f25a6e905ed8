package dev.isoline.lab.evolution;

import dev.isoline.ecg.ParameterSet;
import java.util.List;

/** The best set of a run, and how the run came to it. */
public record Outcome(ParameterSet best, List<Generation> history) {

  public double cost() {
    return history.get(history.size() - 1).bestCost();
  }

  /** Of all the runs in the history. */
  public long evaluations() {
    return history.stream()
        .filter(g -> g.number() == g.last())
        .mapToLong(Generation::evaluations)
        .sum();
  }
}
