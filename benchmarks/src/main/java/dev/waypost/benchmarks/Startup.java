package dev.waypost.benchmarks;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.glassfish.jersey.server.ApplicationHandler;

/** Start-up, retained heap and first requests, each measured in a new JVM. */
public final class Startup {
  /** The smallest table gives the cost that does not depend on the routes. */
  static final List<Integer> SIZES = List.of(10, 1_015, 10_150);

  private static final List<Style> STYLES = List.of(Style.JERSEY, Style.WAYPOST, Style.UNUSED);

  private static final List<Measure> MEASURES =
      List.of(
          new Measure("start", "Start-up", "ms"),
          new Measure("heap", "Heap after start-up", "MB"),
          new Measure("used", "Heap once every route was called", "MB"),
          new Measure("opening", "The application's first request", "ms"),
          new Measure("first", "An endpoint's first request", "µs"),
          new Measure("second", "An endpoint's second request", "µs"));

  private record Measure(String name, String label, String unit) {}

  private Startup() {}

  static void run(Options options, Lab lab, Figures figures)
      throws IOException, InterruptedException {
    for (int size : SIZES) {
      int starts = options.quick ? 1 : size == Contenders.LARGEST ? 3 : 7;
      for (int i = 0; i < STYLES.size() * starts; i++) {
        int turn = Rounds.turn(i, STYLES.size());
        App app = new App(STYLES.get(turn), size);
        String name = app.style().word() + "-" + size;
        if (options.takes(name)) {
          String[] values = probe(lab, app);
          System.err.println(
              "Started " + name + " in " + Math.round(Double.parseDouble(values[0])) + " ms");
          String label =
              List.of(": Jersey, ", ": Waypost, ", ": the JAR unused, ").get(turn)
                  + Contenders.routes(size);
          // Ten requests are too few to say what a first one costs.
          for (int m = 0; m < (size == SIZES.get(0) ? 4 : MEASURES.size()); m++) {
            Measure measure = MEASURES.get(m);
            figures.add(
                measure.name() + "-" + name,
                measure.label() + label,
                measure.unit(),
                Double.parseDouble(values[m]));
          }
        }
      }
    }
  }

  private static String[] probe(Lab lab, App app) throws IOException, InterruptedException {
    lab.classes(app);
    Path log = lab.file("startup.log");
    Process process =
        new ProcessBuilder(lab.command(Startup.class, app)).redirectError(log.toFile()).start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    if (process.waitFor() != 0) {
      throw new IllegalStateException(app + " failed; see " + log);
    }
    return output.strip().split(" ", -1);
  }

  /** The new JVM. It prints the measures, in order. */
  public static void main(String[] arguments) {
    Lab lab = Lab.decode(arguments[0]);
    App app = new App(Style.valueOf(arguments[1]), Integer.parseInt(arguments[2]));
    Assembly assembly = lab.assemble(app);
    List<Call> calls = lab.routes().all(app.size());
    double[] first = new double[calls.size()];
    double[] second = new double[calls.size()];

    double empty = heap();
    long began = System.nanoTime();
    InProcess server = new InProcess(assembly.start(ApplicationHandler::new));
    double start = (System.nanoTime() - began) / 1e6;
    double heap = heap() - empty;
    // Back to back, so that the JIT compiler has come equally far for both.
    for (int i = 0; i < calls.size(); i++) {
      first[i] = micros(server, calls.get(i));
      second[i] = micros(server, calls.get(i));
    }
    double used = heap() - empty;
    assembly.checkParts(server, calls.get(0));
    System.out.printf(
        Locale.ROOT,
        "%f %f %f %f %f %f%n",
        start,
        heap,
        used,
        first[0] / 1e3,
        Sample.of(first).median(),
        Sample.of(second).median());
  }

  private static double micros(InProcess server, Call call) {
    long began = System.nanoTime();
    server.check(call);
    return (System.nanoTime() - began) / 1e3;
  }

  /** Megabytes that survive a full collection. */
  private static double heap() {
    ManagementFactory.getMemoryMXBean().gc();
    return ManagementFactory.getMemoryPoolMXBeans().stream()
            .filter(pool -> pool.getType() == MemoryType.HEAP)
            .mapToLong(pool -> pool.getCollectionUsage().getUsed())
            .sum()
        / 1e6;
  }
}
