package dev.isoline.lab.plot;

import dev.isoline.records.text.Texts;
import java.util.List;
import java.util.Locale;

/** An SVG chart with one pair of axes. Values beyond an axis are drawn at its end. */
public final class Drawing {

  /** The values at the two ends of an axis. */
  public record Range(double low, double high) {

    /** A round distance between ticks that gives about six. */
    double step() {
      double rough = (high - low) / 7;
      double decade = Math.pow(10, Math.floor(Math.log10(rough)));
      return decade * (rough <= 2 * decade ? 2 : rough <= 5 * decade ? 5 : 10);
    }

    double share(double value) {
      return Math.max(0, Math.min(1, (value - low) / (high - low)));
    }
  }

  /** The look of every drawing, for the page that holds them. */
  public static final String STYLE =
      """
      text { font: 12px sans-serif; fill: #4a5666 }
      .middle { text-anchor: middle }
      .end { text-anchor: end }
      path { fill: none }
      circle { fill: #0b62b0; fill-opacity: .6 }
      .grid { stroke: #e6eaee }
      .trace, .bias, .limit { stroke: #1b2430 }
      .reference { stroke: #0b62b0; color: #0b62b0; stroke-width: 1.5 }
      .engine { stroke: #c2410c; color: #c2410c; stroke-width: 1.5 }
      .engine, .limit { stroke-dasharray: 5 4 }
      """;

  private static final int WIDTH = 480;
  private static final int HEIGHT = 320;
  private static final int LEFT = 52;
  private static final int RIGHT = 12;
  private static final int TOP = 20;
  private static final int BOTTOM = 40;

  private final StringBuilder svg = new StringBuilder();
  private final Range x;
  private final Range y;

  public Drawing(String description, Range x, Range y) {
    this.x = x;
    this.y = y;
    svg.append("<svg role=\"img\" viewBox=\"0 0 " + WIDTH + " " + HEIGHT + "\" aria-label=\"");
    svg.append(escape(description)).append("\">");
  }

  /** An SVG file with the drawings one below another. */
  public static String file(List<Drawing> drawings) {
    var file = new StringBuilder("<svg xmlns='http://www.w3.org/2000/svg' width='" + WIDTH);
    file.append("' height='" + drawings.size() * HEIGHT + "'><style>" + STYLE + "</style>\n");
    file.append("<rect width='100%' height='100%' fill='white'/>\n");
    for (int i = 0; i < drawings.size(); i++) {
      file.append("<svg y='" + i * HEIGHT + "' height='" + HEIGHT + "'>");
      file.append(drawings.get(i).toSvg()).append("</svg>\n");
    }
    return file.append("</svg>\n").toString();
  }

  public static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }

  public void title(String text) {
    label("middle", (LEFT + WIDTH) / 2.0, TOP - 6, text);
  }

  public void xAxis(String title) {
    for (double at = Math.ceil(x.low / x.step()) * x.step(); at <= x.high; at += x.step()) {
      line("grid", at, y.low, at, y.high);
      label("middle", across(at), HEIGHT - BOTTOM + 15, tick(at));
    }
    label("middle", (LEFT + WIDTH) / 2.0, HEIGHT - 6, title);
  }

  public void yAxis(String title) {
    for (double at = Math.ceil(y.low / y.step()) * y.step(); at <= y.high; at += y.step()) {
      line("grid", x.low, at, x.high, at);
      label("end", LEFT - 6, down(at) + 4, tick(at));
    }
    svg.append("<g transform=\"rotate(-90)\">");
    label("middle", (BOTTOM - HEIGHT - TOP) / 2.0, 12, title);
    svg.append("</g>");
  }

  public void line(String style, double x1, double y1, double x2, double y2) {
    curve(style, new double[] {x1, x2}, new double[] {y1, y2});
  }

  /** A curve through points, broken where a value is NaN. */
  public void curve(String style, double[] places, double[] values) {
    svg.append("<path class=\"" + style + "\" d=\"");
    for (int i = 0; i < values.length; i++) {
      if (!Double.isNaN(values[i])) {
        svg.append(i == 0 || Double.isNaN(values[i - 1]) ? 'M' : 'L');
        svg.append(at(places[i], values[i]));
      }
    }
    svg.append("\"/>");
  }

  public void dot(double atX, double atY, String tip) {
    svg.append(
        "<circle r=\"3\" cx=\"" + pixels(across(atX)) + "\" cy=\"" + pixels(down(atY)) + "\">");
    svg.append("<title>").append(escape(tip)).append("</title></circle>");
  }

  /** Text in the left margin, where the upright axis would have its ticks. */
  public void rowLabel(double atY, String text) {
    label("end", LEFT - 6, down(atY) + 4, text);
  }

  private String toSvg() {
    return svg + "</svg>";
  }

  /** The drawing under a caption, for an HTML page. */
  public String toFigure(String captionHtml) {
    return "<figure><figcaption>" + captionHtml + "</figcaption>" + toSvg() + "</figure>\n";
  }

  private void label(String style, double left, double top, String text) {
    svg.append(
        "<text class=\"" + style + "\" x=\"" + pixels(left) + "\" y=\"" + pixels(top) + "\">");
    svg.append(escape(text)).append("</text>");
  }

  private String at(double atX, double atY) {
    return pixels(across(atX)) + " " + pixels(down(atY));
  }

  private double across(double value) {
    return LEFT + x.share(value) * (WIDTH - LEFT - RIGHT);
  }

  private double down(double value) {
    return HEIGHT - BOTTOM - y.share(value) * (HEIGHT - TOP - BOTTOM);
  }

  private static String tick(double value) {
    return Texts.plain(Math.round(value * 1e6) / 1e6);
  }

  private static String pixels(double value) {
    return String.format(Locale.ROOT, "%.1f", value);
  }
}
