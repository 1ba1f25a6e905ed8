package dev.isoline.lab.evolution;

import dev.isoline.lab.plot.Drawing;
import dev.isoline.lab.plot.Drawing.Range;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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
    return Drawing.file(runs.values().stream().map(ConvergencePlot::panel).toList());
  }

  private static Drawing panel(List<Generation> run) {
    Generation first = run.get(0);
    double low = run.get(run.size() - 1).bestCost();
    // A random population's median would flatten all the rest.
    double span = Math.max(2 * (first.bestCost() - low), Math.max(Math.abs(low) / 100, 1e-3));
    var drawing =
        new Drawing(
            first.run(), new Range(0, Math.max(1, first.last())), new Range(low, low + span));
    drawing.title(first.run() + ": best (solid) and median (dashed)");
    drawing.xAxis("generation");
    drawing.yAxis("cost");
    double[] numbers = run.stream().mapToDouble(Generation::number).toArray();
    drawing.curve("reference", numbers, run.stream().mapToDouble(Generation::bestCost).toArray());
    drawing.curve(
        "engine",
        numbers,
        run.stream()
            .mapToDouble(Generation::medianCost)
            .map(cost -> cost > low + span ? Double.NaN : cost)
            .toArray());
    return drawing;
  }
}
