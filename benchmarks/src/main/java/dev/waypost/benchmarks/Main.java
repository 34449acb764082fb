package dev.waypost.benchmarks;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.List;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.CommandLineOptionException;

/** Runs the benchmarks, prints the report and draws the chart; see docs/performance.md. */
public final class Main {
  private Main() {}

  public static void main(String[] arguments) throws Exception {
    if (List.of(arguments).contains("--help")) {
      System.out.print(Options.USAGE);
      return;
    }
    try {
      System.out.write(run(new Options(arguments)).getBytes(StandardCharsets.UTF_8));
      System.out.flush();
    } catch (IllegalArgumentException | CommandLineOptionException e) {
      System.err.println(e.getMessage() + "\n" + Options.USAGE);
      System.exit(2);
    }
  }

  /** Runs the chosen parts, and returns the report. */
  static String run(Options options) throws IOException, InterruptedException, RunnerException {
    Lab lab =
        new Lab(
            options.routes,
            Files.createDirectories(options.out).toAbsolutePath(),
            options.classPerPath);
    Figures figures = new Figures();
    Report report = new Report(options, figures);
    // Saving after each part keeps what was measured if a later one fails.
    for (Heat heat : Heat.ALL) {
      heat.run(options, lab, figures);
      report.save();
    }
    if (options.parts.contains(Part.STARTUP)) {
      Startup.run(options, lab, figures);
      report.save();
    }
    if (options.parts.contains(Part.HTTP)) {
      new Load(options, lab, figures).run();
      report.save();
    }
    if (figures.all().isEmpty()) {
      throw new IllegalArgumentException("--only matches no contender of the chosen parts.");
    }
    System.err.println("The report and the chart are in " + options.out);
    return report.text();
  }
}
