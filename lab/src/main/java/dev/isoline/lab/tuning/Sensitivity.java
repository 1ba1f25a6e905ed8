package dev.isoline.lab.tuning;

import dev.isoline.ecg.Parameter;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.lab.evolution.Cost;
import java.util.Comparator;
import java.util.List;

/** How the cost changes when one parameter alone moves down or up by a tenth of its range. */
public record Sensitivity(Parameter parameter, double down, double up) {

  private static final double STEP = 0.1;

  /** The most sensitive first. */
  public static List<Sensitivity> of(List<Parameter> parameters, ParameterSet set, Cost cost) {
    double base = cost.of(set);
    return parameters.stream()
        .map(
            p ->
                new Sensitivity(
                    p, cost.of(moved(set, p, -STEP)) - base, cost.of(moved(set, p, STEP)) - base))
        .sorted(Comparator.comparingDouble(s -> -Math.max(s.down(), s.up())))
        .toList();
  }

  private static ParameterSet moved(ParameterSet set, Parameter parameter, double share) {
    double value = set.get(parameter) + share * (parameter.max() - parameter.min());
    return set.with(parameter, Math.max(parameter.min(), Math.min(parameter.max(), value)));
  }
}
