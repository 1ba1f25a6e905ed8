package dev.isoline.lab.evolution;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/** Draws the best and the median cost of each generation, one panel a run. */
public final class ConvergencePlot {

  private ConvergencePlot() {}

  /** The generations of any number of runs, as SVG. */
  public static String svg(List<Generation> generations) {
    Map<String, List<Generation>> runs =
        generations.stream()
            .collect(
                Collectors.groupingBy(Generation::run, LinkedHashMap::new, Collectors.toList()));
    return LinePlot.svg(runs.values().stream().map(ConvergencePlot::panel).toList());
  }

  private static LinePlot panel(List<Generation> run) {
    Generation first = run.get(0);
    double low = run.get(run.size() - 1).bestCost();
    // A random population's median would flatten all the rest.
    double span = Math.max(2 * (first.bestCost() - low), Math.max(Math.abs(low) / 100, 1e-9));
    return new LinePlot(
        first.run(),
        new LinePlot.Axis("generation", 0, first.last()),
        new LinePlot.Axis("cost", low, Math.min(low + span, Double.MAX_VALUE)),
        List.of(
            line("best", run, Generation::bestCost), line("median", run, Generation::medianCost)));
  }

  private static LinePlot.Line line(
      String name, List<Generation> run, ToDoubleFunction<Generation> cost) {
    return new LinePlot.Line(
        name, run.stream().map(g -> new LinePlot.Dot(g.number(), cost.applyAsDouble(g))).toList());
  }
}
