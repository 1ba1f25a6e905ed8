package dev.isoline.lab.report;

import java.util.Locale;

/** An inline SVG picture with one pair of axes. Its look comes from the page's style sheet. */
final class Drawing {

  /** The values at the two ends of an axis. */
  record Range(double low, double high) {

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

  private static final int WIDTH = 480;
  private static final int HEIGHT = 320;
  private static final int LEFT = 52;
  private static final int RIGHT = 12;
  private static final int TOP = 20;
  private static final int BOTTOM = 40;

  private final StringBuilder svg = new StringBuilder();
  private final Range x;
  private final Range y;

  Drawing(String description, Range x, Range y) {
    this.x = x;
    this.y = y;
    svg.append("<svg role=\"img\" viewBox=\"0 0 " + WIDTH + " " + HEIGHT + "\" aria-label=\"");
    svg.append(escape(description)).append("\">");
  }

  static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }

  void xAxis(String title) {
    for (double at = Math.ceil(x.low / x.step()) * x.step(); at <= x.high; at += x.step()) {
      line("grid", at, y.low, at, y.high);
      label("middle", across(at), HEIGHT - BOTTOM + 15, Long.toString(Math.round(at)));
    }
    label("middle", (LEFT + WIDTH) / 2.0, HEIGHT - 6, title);
  }

  void yAxis(String title) {
    for (double at = Math.ceil(y.low / y.step()) * y.step(); at <= y.high; at += y.step()) {
      line("grid", x.low, at, x.high, at);
      label("end", LEFT - 6, down(at) + 4, Long.toString(Math.round(at)));
    }
    svg.append("<g transform=\"rotate(-90)\">");
    label("middle", (BOTTOM - HEIGHT - TOP) / 2.0, 12, title);
    svg.append("</g>");
  }

  void line(String style, double x1, double y1, double x2, double y2) {
    svg.append("<path class=\"" + style + "\" d=\"M" + at(x1, y1) + "L" + at(x2, y2) + "\"/>");
  }

  /** A curve through evenly spaced values, broken where one is NaN. */
  void curve(double firstX, double stepX, double[] values) {
    svg.append("<path class=\"trace\" d=\"");
    for (int i = 0; i < values.length; i++) {
      if (!Double.isNaN(values[i])) {
        svg.append(i == 0 || Double.isNaN(values[i - 1]) ? 'M' : 'L');
        svg.append(at(firstX + i * stepX, values[i]));
      }
    }
    svg.append("\"/>");
  }

  void dot(double atX, double atY, String tip) {
    svg.append(
        "<circle r=\"3\" cx=\"" + pixels(across(atX)) + "\" cy=\"" + pixels(down(atY)) + "\">");
    svg.append("<title>").append(escape(tip)).append("</title></circle>");
  }

  /** Text in the left margin, where the upright axis would have its ticks. */
  void rowLabel(double atY, String text) {
    label("end", LEFT - 6, down(atY) + 4, text);
  }

  String toSvg() {
    return svg + "</svg>";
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

  private static String pixels(double value) {
    return String.format(Locale.ROOT, "%.1f", value);
  }
}
