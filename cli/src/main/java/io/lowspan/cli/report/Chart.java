package io.lowspan.cli.report;

import io.lowspan.cli.base.Numbers;
import java.util.Locale;
import java.util.stream.IntStream;

/** A chart as inline SVG, which needs no script, font or other file. */
final class Chart {
  private static final int WIDTH = 480;
  private static final int HEIGHT = 290;
  private static final int LEFT = 72;
  private static final int RIGHT = WIDTH - 24;
  private static final int TOP = 12;
  private static final int BOTTOM = HEIGHT - 44;

  private final Axis across;
  private final Axis up;
  private final StringBuilder svg = new StringBuilder();

  Chart(Axis across, Axis up) {
    this.across = across;
    this.up = up;
    for (double tick : across.ticks()) {
      segment("grid", x(tick), TOP, x(tick), BOTTOM);
      text("middle", x(tick), BOTTOM + 16, 0, Numbers.digits(tick, 6));
    }
    for (double tick : up.ticks()) {
      segment("grid", LEFT, y(tick), RIGHT, y(tick));
      text("end", LEFT - 6, y(tick) + 4, 0, Numbers.digits(tick, 6));
    }
    text("middle", (LEFT + RIGHT) / 2.0, HEIGHT - 6, 0, across.title());
    text("middle", 12, (TOP + BOTTOM) / 2.0, -90, up.title());
  }

  /** Joins the points that can be drawn. */
  Chart line(double[] xs, double[] ys) {
    return line("line", xs, ys);
  }

  Chart line(String style, double[] xs, double[] ys) {
    append("<polyline class=\"%s\" points=\"", style);
    drawable(xs, ys).forEach(i -> append("%.1f,%.1f ", x(xs[i]), y(ys[i])));
    svg.append("\"/>");
    return this;
  }

  Chart dots(String style, double[] xs, double[] ys) {
    drawable(xs, ys)
        .forEach(i ->
            append(
                "<circle class=\"%s\" cx=\"%.1f\" cy=\"%.1f\" r=\"3\"/>",
                style, x(xs[i]), y(ys[i])));
    return this;
  }

  /** Draws a straight line between two points of the data's own scale. */
  Chart rule(String style, double x1, double y1, double x2, double y2) {
    if (across.holds(x1) && across.holds(x2) && up.holds(y1) && up.holds(y2)) {
      segment(style, x(x1), y(y1), x(x2), y(y2));
    }
    return this;
  }

  String toSvg() {
    return "<svg viewBox=\"0 0 %s %s\" role=\"img\" aria-label=\"%s\">%s</svg>"
        .formatted(WIDTH, HEIGHT, Html.escaped(up.title() + " against " + across.title()), svg);
  }

  private IntStream drawable(double[] xs, double[] ys) {
    return IntStream.range(0, xs.length).filter(i -> across.holds(xs[i]) && up.holds(ys[i]));
  }

  private double x(double value) {
    return LEFT + (RIGHT - LEFT) * across.place(value);
  }

  private double y(double value) {
    return BOTTOM - (BOTTOM - TOP) * up.place(value);
  }

  private void segment(String style, double x1, double y1, double x2, double y2) {
    append("<path class=\"%s\" d=\"M%.1f %.1fL%.1f %.1f\"/>", style, x1, y1, x2, y2);
  }

  private void text(String anchor, double x, double y, int degrees, String text) {
    append(
        "<text text-anchor=\"%s\" transform=\"translate(%.1f %.1f) rotate(%s)\">%s</text>",
        anchor, x, y, degrees, Html.escaped(text));
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a dependency.
  private void append(String format, Object... values) {
    svg.append(String.format(Locale.ROOT, format, values));
  }
}
