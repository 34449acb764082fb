package dev.waypost.benchmarks;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.function.DoubleUnaryOperator;

/** Draws time against the number of routes as SVG, on logarithmic axes. */
final class Chart {
  private static final int PANEL = 440;
  private static final int TOP = 44;
  private static final int BOTTOM = 270;
  private static final int PLOT = 250;
  private static final String OURS = "#0b6bcb";

  private final Figures figures;
  private final StringBuilder svg = new StringBuilder();

  /** The figures named by the prefix and a size. */
  private record Line(String label, String prefix, String colour) {}

  private Chart(Figures figures) {
    this.figures = figures;
  }

  static String draw(Figures figures) {
    Chart chart = new Chart(figures);
    chart.add(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 %d 320' role='img' font-family='sans-serif' font-size='12' fill='#333'>",
        2 * PANEL);
    chart.add("<title>Time against the number of routes</title>");
    chart.add("<rect width='100%%' height='100%%' fill='white'/>");
    chart.panel(
        60,
        "Whole request, in process",
        List.of(10, 203, 2_030, 10_150),
        List.of(new Line("Jersey", "jersey-", "#b3541e"), new Line("Waypost", "waypost-", OURS)));
    chart.panel(
        60 + PANEL,
        "Match alone",
        Contenders.SIZES,
        List.of(
            new Line("Spring", "match-spring-", "#3d7a2a"),
            new Line("Quarkus", "match-quarkus-", "#7b4bb0"),
            new Line("Waypost", "match-waypost-", OURS)));
    return chart.svg + "</svg>\n";
  }

  private void panel(int left, String title, List<Integer> sizes, List<Line> lines) {
    DoubleSummaryStatistics range = new DoubleSummaryStatistics();
    for (Line line : lines) {
      measured(line, sizes).forEach(size -> range.accept(Math.log10(nanos(line, size))));
    }
    if (range.getCount() == 0) {
      return;
    }
    int low = (int) Math.floor(range.getMin());
    int high = (int) Math.floor(range.getMax()) + 1;
    double first = Math.log(sizes.get(0));
    double span = Math.log(sizes.get(sizes.size() - 1)) - first;
    DoubleUnaryOperator x = size -> left + PLOT * (Math.log(size) - first) / span;
    DoubleUnaryOperator y =
        nanos -> BOTTOM - (BOTTOM - TOP) * (Math.log10(nanos) - low) / (high - low);

    add("<text x='%d' y='24' font-size='14' font-weight='bold'>%s</text>", left, title);
    for (int power = low; power <= high; power++) {
      double nanos = Math.pow(10, power);
      double at = y.applyAsDouble(nanos);
      add("<path d='M%d %.1fh%d' stroke='#ddd'/>", left, at, PLOT);
      add("<text x='%d' y='%.1f' text-anchor='end'>%s</text>", left - 8, at + 4, time(nanos));
    }
    for (int size : sizes) {
      add(
          "<text x='%.1f' y='%d' text-anchor='middle'>%,d</text>",
          x.applyAsDouble(size), BOTTOM + 18, size);
    }
    add("<text x='%d' y='%d' text-anchor='middle'>Routes</text>", left + PLOT / 2, BOTTOM + 38);
    lines.forEach(line -> line(line, measured(line, sizes), x, y));
  }

  private void line(Line line, List<Integer> sizes, DoubleUnaryOperator x, DoubleUnaryOperator y) {
    StringJoiner points = new StringJoiner(" ");
    for (int size : sizes) {
      double nanos = nanos(line, size);
      double across = x.applyAsDouble(size);
      double down = y.applyAsDouble(nanos);
      points.add(String.format(Locale.ROOT, "%.1f,%.1f", across, down));
      add("<circle cx='%.1f' cy='%.1f' r='3.5' fill='%s'/>", across, down, line.colour());
      if (size == sizes.get(sizes.size() - 1)) {
        add(
            "<text x='%.1f' y='%.1f' fill='%s'>%s %s</text>",
            across + 9, down + 4, line.colour(), line.label(), time(nanos));
      }
    }
    add("<polyline points='%s' fill='none' stroke='%s' stroke-width='2'/>", points, line.colour());
  }

  private List<Integer> measured(Line line, List<Integer> sizes) {
    return sizes.stream()
        .filter(size -> !figures.get(line.prefix() + size).values().isEmpty())
        .toList();
  }

  private double nanos(Line line, int size) {
    return figures.get(line.prefix() + size).median();
  }

  private static String time(double nanos) {
    return nanos < 1000
        ? Math.round(nanos) + " ns"
        : String.format(Locale.ROOT, "%.1f µs", nanos / 1000).replace(".0", "");
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation is not a dependency.
  private void add(String format, Object... values) {
    svg.append(String.format(Locale.ROOT, format, values)).append('\n');
  }
}
