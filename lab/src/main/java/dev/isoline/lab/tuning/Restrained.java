package dev.isoline.lab.tuning;

import dev.isoline.ecg.Parameter;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.lab.evolution.Cost;
import java.util.List;

/**
 * A cost that grows as parameters leave their start. Without it, a parameter that matters to one
 * patient in the tuning set goes wherever that patient likes.
 */
record Restrained(Cost cost, ParameterSet start, List<Parameter> parameters) implements Cost {

  /** The share of the cost that moving one parameter across its whole range adds. */
  private static final double PRICE = 0.01;

  @Override
  public double of(ParameterSet set) {
    return ofAll(List.of(set))[0];
  }

  @Override
  public double[] ofAll(List<ParameterSet> sets) {
    double[] costs = cost.ofAll(sets);
    for (int i = 0; i < costs.length; i++) {
      costs[i] *= 1 + PRICE * distance(sets.get(i));
    }
    return costs;
  }

  private double distance(ParameterSet set) {
    return parameters.stream()
        .mapToDouble(p -> Math.abs(set.get(p) - start.get(p)) / (p.max() - p.min()))
        .sum();
  }
}
