package dev.isoline.lab.evolution;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** One panel of lines. Points outside the axes are left out. */
public record LinePlot(String title, Axis x, Axis y, List<Line> lines) {

  private static final int PANEL_WIDTH = 460;
  private static final int PANEL_HEIGHT = 280;
  private static final int LEFT = 76;
  private static final int TOP = 36;
  private static final int WIDTH = 360;
  private static final int HEIGHT = 200;
  private static final int TICKS = 4;
  private static final List<String> COLOURS = List.of("#0b5cad", "#c26a00");

  /** An axis from {@code low} to {@code high}. */
  public record Axis(String label, double low, double high) {

    private double share(double value) {
      return (value - low) / (high - low);
    }

    private String tick(int tick) {
      return new BigDecimal(low + (high - low) * tick / TICKS, new MathContext(4))
          .stripTrailingZeros()
          .toPlainString();
    }
  }

  /** A point in the units of the axes. */
  public record Dot(double x, double y) {}

  /** A named line. */
  public record Line(String name, List<Dot> dots) {}

  /** The panels in two columns, as an SVG file. */
  public static String svg(List<LinePlot> panels) {
    StringBuilder svg =
        new StringBuilder(
            "<svg xmlns='http://www.w3.org/2000/svg' font-family='sans-serif' font-size='12'");
    svg.append(
        String.format(
            Locale.ROOT,
            " width='%d' height='%d'>\n",
            Math.min(panels.size(), 2) * PANEL_WIDTH,
            (panels.size() + 1) / 2 * PANEL_HEIGHT));
    svg.append("<rect width='100%' height='100%' fill='white'/>\n");
    for (int i = 0; i < panels.size(); i++) {
      svg.append(
          String.format(
              Locale.ROOT,
              "<g transform='translate(%d %d)'>\n",
              i % 2 * PANEL_WIDTH + LEFT,
              i / 2 * PANEL_HEIGHT + TOP));
      panels.get(i).draw(svg);
      svg.append("</g>\n");
    }
    return svg.append("</svg>\n").toString();
  }

  private void draw(StringBuilder svg) {
    svg.append(text(0, -14, "font-weight='bold'", title));
    for (int tick = 0; tick <= TICKS; tick++) {
      int level = HEIGHT - tick * HEIGHT / TICKS;
      svg.append(String.format(Locale.ROOT, "<path d='M0 %dH%d' stroke='#ddd'/>", level, WIDTH));
      svg.append(text(-6, level + 4, "text-anchor='end'", y.tick(tick)));
      svg.append(text(tick * WIDTH / TICKS, HEIGHT + 16, "text-anchor='middle'", x.tick(tick)));
    }
    svg.append(text(WIDTH / 2, HEIGHT + 32, "text-anchor='middle'", x.label()));
    svg.append(text(-HEIGHT / 2, -56, "text-anchor='middle' transform='rotate(-90)'", y.label()));
    for (int i = 0; i < lines.size(); i++) {
      String colour = COLOURS.get(i % COLOURS.size());
      svg.append(
          text(
              WIDTH - 70 * (lines.size() - 1 - i),
              -14,
              "text-anchor='end' fill='" + colour + "'",
              lines.get(i).name()));
      svg.append(
          String.format(
              Locale.ROOT,
              "<polyline points='%s' fill='none' stroke='%s' stroke-width='2'/>\n",
              points(lines.get(i)),
              colour));
    }
  }

  private String points(Line line) {
    return line.dots().stream()
        .filter(dot -> y.share(dot.y()) >= 0 && y.share(dot.y()) <= 1)
        .map(
            dot ->
                String.format(
                    Locale.ROOT,
                    "%.1f,%.1f",
                    WIDTH * x.share(dot.x()),
                    HEIGHT * (1 - y.share(dot.y()))))
        .collect(Collectors.joining(" "));
  }

  private static String text(int left, int down, String style, String words) {
    return String.format(
        Locale.ROOT,
        "<text x='%d' y='%d' %s>%s</text>\n",
        left,
        down,
        style,
        words.replace("&", "&amp;").replace("<", "&lt;"));
  }
}
