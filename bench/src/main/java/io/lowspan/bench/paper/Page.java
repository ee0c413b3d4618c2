package io.lowspan.bench.paper;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import javax.imageio.ImageIO;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYChartBuilder;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.style.Styler;

/** One experiment's results: tables, which are printed and saved as Markdown, and one picture. */
final class Page {
  private static final int PANEL_WIDTH = 520;
  private static final int PANEL_HEIGHT = 400;

  private final Path folder;
  private final String name;
  private final StringBuilder text = new StringBuilder();
  private final List<XYChart> panels = new ArrayList<>();

  Page(Path folder, PaperBenchmark.Experiment experiment) {
    this.folder = folder;
    this.name = experiment.name().toLowerCase(Locale.ROOT);
  }

  static String decimals(double value, int places) {
    return String.format(Locale.ROOT, "%." + places + "f", value);
  }

  /** Returns two significant digits, with an exponent only where that is shorter. */
  static String twoDigits(double value) {
    BigDecimal rounded = new BigDecimal(value, new MathContext(2)).stripTrailingZeros();
    return value >= 0.001 && value < 1e5
        ? rounded.toPlainString()
        : String.format(Locale.ROOT, "%.1e", value)
            .replace(".0e", "e")
            .replaceFirst("e\\+?(-?)0?", "e$1");
  }

  String name() {
    return name;
  }

  Path folder() throws IOException {
    return Files.createDirectories(folder);
  }

  void paragraph(String words) {
    text.append(words).append("\n\n");
    System.out.println(words + "\n");
  }

  void table(String caption, Grid grid, Function<Grid.Cell, String> format) {
    paragraph(caption);
    paragraph(grid.markdown(format).strip());
  }

  /** Adds a table of means, with that many decimal places. */
  void table(String caption, Grid grid, int places) {
    table(caption, grid, cell -> decimals(cell.mean(), places));
  }

  /** Adds a table of means, with two significant digits. */
  void table(String caption, Grid grid) {
    table(caption, grid, cell -> twoDigits(cell.mean()));
  }

  /** Adds a panel, on logarithmic axes, with a curve for each column of the grid. */
  XYChart panel(String title, String across, String up, Grid grid) {
    XYChart chart = new XYChartBuilder().title(title).xAxisTitle(across).yAxisTitle(up).build();
    chart.getStyler().setXAxisLogarithmic(true).setYAxisLogarithmic(true);
    chart.getStyler().setLegendPosition(Styler.LegendPosition.OutsideS);
    chart.getStyler().setLegendLayout(Styler.LegendLayout.Horizontal);
    chart.getStyler().setChartBackgroundColor(Color.WHITE);
    grid.columns().forEach(column -> curve(chart, column, grid.curve(column)));
    panels.add(chart);
    return chart;
  }

  /** Values below the rounding of f64 are drawn at it, as the axis has no 0. */
  static XYSeries curve(XYChart chart, String label, Map<Double, Double> points) {
    return chart.addSeries(
        label,
        List.copyOf(points.keySet()),
        points.values().stream().map(value -> Math.max(value, 1e-16)).toList());
  }

  void save() throws IOException {
    Files.writeString(folder().resolve(name + ".md"), text);
    if (panels.isEmpty()) {
      return;
    }
    int across = Math.min(2, panels.size());
    BufferedImage image =
        new BufferedImage(
            across * PANEL_WIDTH,
            Math.ceilDiv(panels.size(), across) * PANEL_HEIGHT,
            BufferedImage.TYPE_INT_RGB);
    for (int p = 0; p < panels.size(); p++) {
      Graphics2D graphics = image.createGraphics();
      graphics.translate(p % across * PANEL_WIDTH, p / across * PANEL_HEIGHT);
      panels.get(p).paint(graphics, PANEL_WIDTH, PANEL_HEIGHT);
      graphics.dispose();
    }
    ImageIO.write(image, "png", folder.resolve(name + ".png").toFile());
  }
}
