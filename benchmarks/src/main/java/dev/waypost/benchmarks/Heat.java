package dev.waypost.benchmarks;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.CompilerProfiler;
import org.openjdk.jmh.results.BenchmarkResult;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.Result;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.CommandLineOptions;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;

/**
 * Parts that share a JVM, and so their warm-up.
 *
 * @param warmup seconds of warm-up in each fork, over all contenders
 * @param measurement seconds of measurement in each fork, over all contenders
 */
record Heat(List<Part> parts, int forks, int warmup, int measurement) {
  static final List<Heat> ALL =
      List.of(
          new Heat(List.of(Part.MATCH), 2, 5, 10),
          new Heat(List.of(Part.REQUEST, Part.PIPELINE, Part.UNUSED, Part.SHAPES), 2, 28, 36),
          new Heat(List.of(Part.THREADS), 1, 18, 10),
          new Heat(List.of(Part.INPUT), 1, 14, 8));

  private static final int TURN_MILLIS = 50;

  /** Times the chosen contenders of these parts with JMH. */
  void run(Options options, Lab lab, Figures figures) throws RunnerException {
    Map<String, Contender> byName = new LinkedHashMap<>();
    parts.stream()
        .filter(options.parts::contains)
        .flatMap(part -> Contenders.of(part).stream())
        .filter(contender -> options.takes(contender.name()))
        .forEach(contender -> byName.put(contender.name(), contender));
    List<Contender> contenders = List.copyOf(byName.values());
    if (contenders.isEmpty()) {
      return;
    }
    Path log = lab.file(parts.get(0).word() + ".log");
    System.err.println("Timing " + contenders.size() + " contenders; JMH writes to " + log);
    contenders.stream()
        .map(Contender::app)
        .filter(Objects::nonNull)
        .distinct()
        .forEach(lab::classes);

    ChainedOptionsBuilder jmh =
        schedule(options, contenders.size())
            .include(Rounds.class.getName())
            .param("lab", lab.encode())
            .param("names", String.join(" ", byName.keySet()))
            .threads(contenders.stream().mapToInt(Contender::threads).max().orElseThrow())
            .addProfiler(CompilerProfiler.class)
            .output(log.toString());
    for (BenchmarkResult fork : new Runner(jmh.build()).runSingle().getBenchmarkResults()) {
      warnIfCold(fork);
      int number = 0;
      for (IterationResult iteration : fork.getIterationResults()) {
        Contender contender = contenders.get(Rounds.turn(number++, contenders.size()));
        figures.add(
            contender.name(),
            contender.label(),
            "ns",
            1e9 / iteration.getPrimaryResult().getScore());
        Result<?> allocated = iteration.getSecondaryResults().get("gc.alloc.rate.norm");
        if (allocated != null) {
          figures.addAllocation(contender.name(), allocated.getScore());
        }
      }
    }
  }

  private static void warnIfCold(BenchmarkResult fork) {
    Result<?> compiling = fork.getSecondaryResults().get("compiler.time.profiled");
    long measuring =
        fork.getIterationResults().size()
            * fork.getParams().getMeasurement().getTime().convertTo(TimeUnit.MILLISECONDS);
    if (compiling != null && compiling.getScore() > 0.1 * measuring) {
      System.err.printf(
          Locale.ROOT,
          "The JIT compiler ran for %.0f%% of the measuring time; warm up longer with -wi.%n",
          100 * compiling.getScore() / measuring);
    }
  }

  /** The caller's JMH options, with ours where they say nothing. Iterations count as rounds. */
  private ChainedOptionsBuilder schedule(Options options, int contenders) {
    CommandLineOptions given = options.jmh;
    TimeValue turn = TimeValue.milliseconds(TURN_MILLIS);
    double roundsASecond = options.scale * 1000 / TURN_MILLIS / contenders;
    int warmupRounds = (int) Math.ceil(warmup * roundsASecond);
    int rounds = (int) Math.ceil(measurement * roundsASecond);
    return new OptionsBuilder()
        .parent(given)
        .mode(Mode.Throughput)
        .timeUnit(TimeUnit.SECONDS)
        .shouldFailOnError(true)
        .forks(given.getForkCount().orElse(options.quick ? 1 : forks))
        .warmupTime(given.getWarmupTime().orElse(turn))
        .measurementTime(given.getMeasurementTime().orElse(turn))
        .warmupIterations(contenders * given.getWarmupIterations().orElse(warmupRounds))
        .measurementIterations(contenders * given.getMeasurementIterations().orElse(rounds))
        .jvmArgs(
            given
                .getJvmArgs()
                .orElse(
                    List.of(
                        "-Xms2g",
                        "-Xmx2g",
                        "-Xmn256m",
                        "-XX:+UseParallelGC",
                        "-XX:+AlwaysPreTouch",
                        "-XX:+IgnoreUnrecognizedVMOptions",
                        "-XX:+UseTransparentHugePages",
                        "-Dsun.reflect.inflationThreshold=" + InProcess.INFLATION_THRESHOLD))
                .toArray(String[]::new));
  }
}
