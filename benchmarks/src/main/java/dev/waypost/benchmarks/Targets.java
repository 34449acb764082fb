package dev.waypost.benchmarks;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The ratios that a run reports, and the target of each. */
final class Targets {
  private final Figures figures;
  private final List<Ratio> ratios = new ArrayList<>();

  enum Bound {
    AT_LEAST,
    AT_MOST,
    NONE
  }

  record Ratio(String label, Sample sample, Bound bound, double target) {
    String verdict() {
      if (bound == Bound.NONE) {
        return "";
      }
      double median = sample.median();
      boolean met = bound == Bound.AT_LEAST ? median >= target : median <= target;
      String verdict =
          met
              ? "met"
              : String.format(
                  Locale.ROOT, "**missed** by %.1f%%", 100 * Math.abs(median / target - 1));
      return sample.low() < target && target < sample.high() ? verdict + ", within noise" : verdict;
    }
  }

  private Targets(Figures figures) {
    this.figures = figures;
  }

  /** The ratios of which both sides were measured. */
  static List<Ratio> of(Figures figures) {
    Targets targets = new Targets(figures);
    targets.matching();
    targets.requests();
    targets.threads();
    targets.input();
    targets.startup();
    targets.http();
    return targets.ratios.stream().filter(ratio -> !ratio.sample().values().isEmpty()).toList();
  }

  private void matching() {
    for (int size : Contenders.SIZES) {
      String label = "Match alone, " + Contenders.routes(size) + ": speed against ";
      atLeast(4, label + "Quarkus", ratio("match-quarkus-" + size, "match-waypost-" + size));
      note(label + "Spring", ratio("match-spring-" + size, "match-waypost-" + size));
    }
  }

  private void requests() {
    note("Request, 10 routes: speed against Jersey", ratio("jersey-10", "waypost-10"));
    List<Double> speedups = List.of(1.5, 2.6, 10.0);
    for (int i = 0; i < speedups.size(); i++) {
      int size = Contenders.SIZES.get(i);
      String label = "Request, " + Contenders.routes(size) + ": ";
      atLeast(
          speedups.get(i),
          label + "speed against Jersey",
          ratio("jersey-" + size, "waypost-" + size));
      atMost(1.25, label + "time against Waypost with 10", ratio("waypost-" + size, "waypost-10"));
      note(label + "time against Jersey with one", ratio("waypost-" + size, "jersey-1"));
    }
    note(
        "Request, ten of 10,150 routes: time against Waypost with 10",
        ratio("waypost-ten-10150", "waypost-10"));
    String every = "Request, each of 10,150 routes in turn: ";
    note(every + "speed against Jersey", ratio("jersey-every-10150", "waypost-every-10150"));
    note(every + "time against Waypost with 10", ratio("waypost-every-10150", "waypost-10"));
    String guarded = "Five middleware and a role check: time against ";
    atMost(1.1, guarded + "none", ratio("middleware-203", "waypost-203"));
    atMost(
        1,
        guarded + "five filter pairs and `@RolesAllowed`",
        ratio("middleware-203", "filters-203"));
    atMost(1, "One `around`: time against a filter pair", ratio("around-203", "pair-203"));
    Sample around = ratio("around-203", "waypost-203");
    Sample pair = ratio("pair-203", "jersey-203");
    note("One `around`: time against none", around);
    note("A filter pair: time against none", pair);
    atMost(1, "One `around`: its slowdown against a filter pair's", around.over(pair));
    atMost(
        1.03,
        "The JAR unused, behind two locators: time against no JAR",
        ratio("located-unused-1", "located-1"));
    atMost(1.03, "The JAR unused: time against no JAR", ratio("unused-203", "jersey-203"));
    atMost(1.25, "A 404: time against an attribute route", ratio("waypost-404", "waypost-203"));
    atMost(
        1.25,
        "Convention overloads: time against attribute routes",
        ratio("overloads", "attributes"));
  }

  private void threads() {
    Sample jersey = ratio("jersey-203-t1", "jersey-203-t2");
    Sample waypost = ratio("waypost-203-t1", "waypost-203-t2");
    String label = "Two threads: throughput against one, ";
    note(label + "match alone", ratio("match-waypost-203-t1", "match-waypost-203-t2"));
    note(label + "Jersey", jersey);
    note(label + "Waypost", waypost);
    atLeast(0.95, "Two threads: Waypost's gain against Jersey's", waypost.over(jersey));
  }

  private void input() {
    for (Contenders.Input input : Contenders.INPUTS) {
      String usual = input.name() + "-" + input.usual();
      String large = input.name() + "-" + 10 * input.usual();
      String label = "Ten times the " + input.unit() + ": time ";
      atMost(10, label + "of a request", ratio(large, usual));
      atMost(10, label + "of the match alone", ratio("match-" + large, "match-" + usual));
    }
  }

  private void startup() {
    startup("start", "Start-up");
    startup("heap", "Heap after start-up");
    startup("used", "Heap once every route was called");
    note(
        "An endpoint's first request, 10,150 routes: time against Jersey",
        ratio("first-waypost-10150", "first-jersey-10150"));
  }

  private void startup(String measure, String label) {
    String ours = measure + "-waypost-";
    for (int size : Startup.SIZES.subList(1, 3)) {
      atMost(
          1.1,
          label + ", " + Contenders.routes(size) + ": against Jersey",
          ratio(ours + size, measure + "-jersey-" + size));
      atMost(
          1.1,
          label + ", " + Contenders.routes(size) + ": the JAR unused against no JAR",
          ratio(measure + "-unused-" + size, measure + "-jersey-" + size));
    }
    // Exactly linear growth gives 10.1.
    atMost(
        11,
        label + " beyond that of 10 routes: 10,150 against 1,015",
        growth(ours + 10_150, ours + 10).over(growth(ours + 1_015, ours + 10)));
  }

  private void http() {
    for (String host : List.of("Grizzly", "Payara")) {
      http(host, "waypost", "routes", 1.05);
      http(host, "unused", "the JAR unused", 0.97);
    }
  }

  private void http(String host, String style, String words, double target) {
    String ours = "-" + host.toLowerCase(Locale.ROOT) + "-" + style;
    String plain = "-" + host.toLowerCase(Locale.ROOT) + "-jersey";
    String label = "HTTP on " + host + ", " + words + " against no JAR: ";
    atLeast(target, label + "requests/s", ratio("rate" + ours, "rate" + plain));
    note(label + "p99", ratio("p99" + ours, "p99" + plain));
  }

  private Sample ratio(String dividend, String divisor) {
    return figures.get(dividend).over(figures.get(divisor));
  }

  private Sample growth(String larger, String smaller) {
    return figures.get(larger).minus(figures.get(smaller));
  }

  private void atLeast(double target, String label, Sample sample) {
    ratios.add(new Ratio(label, sample, Bound.AT_LEAST, target));
  }

  private void atMost(double target, String label, Sample sample) {
    ratios.add(new Ratio(label, sample, Bound.AT_MOST, target));
  }

  private void note(String label, Sample sample) {
    ratios.add(new Ratio(label, sample, Bound.NONE, 0));
  }
}
