package dev.waypost.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** A run's figures and ratios as Markdown. */
record Report(Options options, Figures figures) {
  private static final String CHART = "performance.svg";

  void save() throws IOException {
    Files.writeString(options.out.resolve("report.md"), text());
    Files.writeString(options.out.resolve(CHART), Chart.draw(figures));
  }

  String text() throws IOException {
    StringBuilder text = new StringBuilder(conditions());
    text.append("\n![Time against the number of routes](" + CHART + ")\n");
    text.append("\n| Ratio | Median | 95% interval | Target | Verdict |\n|---|--:|--:|--:|---|\n");
    for (Targets.Ratio ratio : Targets.of(figures)) {
      String target =
          switch (ratio.bound()) {
            case AT_LEAST -> "≥ " + number(ratio.target());
            case AT_MOST -> "≤ " + number(ratio.target());
            case NONE -> "";
          };
      Sample sample = ratio.sample();
      text.append(
          row(
              List.of(
                  ratio.label(),
                  number(sample.median()) + "×",
                  interval(sample),
                  target,
                  ratio.verdict())));
    }
    boolean profiled =
        figures.all().stream().anyMatch(figure -> !figure.allocated().values().isEmpty());
    text.append("\n| Figure | Name | Median | 95% interval |")
        .append(profiled ? " Bytes allocated |\n|---|---|--:|--:|--:|\n" : "\n|---|---|--:|--:|\n");
    for (Figures.Figure figure : figures.all()) {
      Sample sample = figure.sample();
      List<String> cells = new ArrayList<>(List.of(figure.label(), "`" + figure.name() + "`"));
      cells.addAll(List.of(number(sample.median()) + " " + figure.unit(), interval(sample)));
      if (profiled) {
        cells.add(figure.allocated().values().isEmpty() ? "" : number(figure.allocated().median()));
      }
      text.append(row(cells));
    }
    return text.toString();
  }

  private String conditions() throws IOException {
    return String.format(
        Locale.ROOT,
        "%s, %d cores, %s, JDK %s. Routes: %s, a class for each %s.%s\n",
        processor(),
        Runtime.getRuntime().availableProcessors(),
        System.getProperty("os.name"),
        System.getProperty("java.version"),
        options.routes.isEmpty() ? "generated" : "`" + Path.of(options.routes).getFileName() + "`",
        options.classPerPath ? "path" : "first segment",
        options.quick || options.scale < 1 ? " A short run." : "");
  }

  private static String processor() throws IOException {
    Path info = Path.of("/proc/cpuinfo");
    return (Files.isReadable(info) ? Files.readAllLines(info) : List.<String>of())
        .stream()
            .filter(line -> line.startsWith("model name"))
            .map(line -> line.substring(line.indexOf(':') + 1).strip())
            .findFirst()
            .orElse(System.getProperty("os.arch"));
  }

  private static String row(List<String> cells) {
    return "| " + String.join(" | ", cells) + " |\n";
  }

  private static String interval(Sample sample) {
    return sample.values().size() == 1 ? "" : number(sample.low()) + " to " + number(sample.high());
  }

  private static String number(double value) {
    return String.format(
        Locale.ROOT, value >= 100 ? "%,.0f" : value >= 10 ? "%.1f" : "%.2f", value);
  }
}
