package dev.isoline.optimizer.internal.evolution;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/** Draws the best and the median cost of each generation, one panel a run, as SVG. */
public final class ConvergencePlot {

  private static final int PANEL_WIDTH = 440;
  private static final int PANEL_HEIGHT = 270;
  private static final int LEFT = 60;
  private static final int TOP = 36;
  private static final int WIDTH = 360;
  private static final int HEIGHT = 186;
  private static final int TICKS = 4;
  private static final String BEST = "#0b5cad";
  private static final String MEDIAN = "#c26a00";

  private ConvergencePlot() {}

  /** The generations of any number of runs. */
  public static String svg(List<Generation> generations) {
    Map<String, List<Generation>> runs =
        generations.stream()
            .collect(
                Collectors.groupingBy(Generation::run, LinkedHashMap::new, Collectors.toList()));
    StringBuilder svg = new StringBuilder();
    svg.append(
        String.format(
            Locale.ROOT,
            "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' font-family='sans-serif' font-size='12'>\n",
            Math.min(runs.size(), 2) * PANEL_WIDTH,
            (runs.size() + 1) / 2 * PANEL_HEIGHT));
    svg.append("<rect width='100%' height='100%' fill='white'/>\n");
    int panel = 0;
    for (List<Generation> run : runs.values()) {
      svg.append(
          String.format(
              Locale.ROOT,
              "<g transform='translate(%d %d)'>\n",
              panel % 2 * PANEL_WIDTH + LEFT,
              panel / 2 * PANEL_HEIGHT + TOP));
      svg.append(panel(run)).append("</g>\n");
      panel++;
    }
    return svg.append("</svg>\n").toString();
  }

  private static String panel(List<Generation> run) {
    Generation first = run.get(0);
    double low = run.get(run.size() - 1).bestCost();
    // A random population's median would flatten all the rest.
    double span = Math.max(1.5 * (first.bestCost() - low), Math.max(Math.abs(low) / 100, 1e-9));
    String title = first.run().replace("&", "&amp;").replace("<", "&lt;");
    StringBuilder svg =
        new StringBuilder(
            String.format(Locale.ROOT, "<text y='-14' font-weight='bold'>%s</text>\n", title));
    for (int tick = 0; tick <= TICKS; tick++) {
      int y = HEIGHT - tick * HEIGHT / TICKS;
      int generation = tick * first.last() / TICKS;
      svg.append(String.format(Locale.ROOT, "<path d='M0 %dH%d' stroke='#ddd'/>", y, WIDTH));
      svg.append(
          String.format(
              Locale.ROOT,
              "<text x='-6' y='%d' text-anchor='end'>%.4g</text>",
              y + 4,
              low + span * tick / TICKS));
      svg.append(
          String.format(
              Locale.ROOT,
              "<text x='%d' y='%d' text-anchor='middle'>%d</text>\n",
              generation * WIDTH / first.last(),
              HEIGHT + 16,
              generation));
    }
    svg.append(
        String.format(
            Locale.ROOT,
            "<text x='%d' y='%d' text-anchor='middle'>generation</text>\n",
            WIDTH / 2,
            HEIGHT + 32));
    svg.append(
        String.format(
            Locale.ROOT,
            "<text x='%d' y='16' text-anchor='end'>cost: <tspan fill='%s'>best</tspan>, <tspan fill='%s'>median</tspan></text>\n",
            WIDTH,
            BEST,
            MEDIAN));
    svg.append(line(run, g -> (g.medianCost() - low) / span, MEDIAN));
    return svg.append(line(run, g -> (g.bestCost() - low) / span, BEST)).toString();
  }

  private static String line(
      List<Generation> run, ToDoubleFunction<Generation> height, String colour) {
    String points =
        run.stream()
            .filter(g -> height.applyAsDouble(g) <= 1)
            .map(
                g ->
                    String.format(
                        Locale.ROOT,
                        "%.1f,%.1f",
                        (double) WIDTH * g.number() / g.last(),
                        HEIGHT * (1 - height.applyAsDouble(g))))
            .collect(Collectors.joining(" "));
    return String.format(
        Locale.ROOT,
        "<polyline points='%s' fill='none' stroke='%s' stroke-width='2'/>\n",
        points,
        colour);
  }
}
