package dev.waypost.benchmarks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;

/** What JMH times in each part. */
final class Contenders {
  static final List<Integer> SIZES = List.of(203, 2_030, 10_150);
  static final int LARGEST = 10_150;

  /** The kinds of input that a client can make larger. */
  static final List<Input> INPUTS =
      List.of(
          new Input("length", "characters in a segment", 80),
          new Input("segments", "segments", 8),
          new Input("regex", "characters under a regex", 40),
          new Input("query", "query values", 10));

  private static final int USUAL = RouteSet.USUAL;
  private static final App FIXTURES = new App(Style.FIXTURES, USUAL);

  record Input(String name, String unit, int usual) {}

  private Contenders() {}

  static Contender named(String name) {
    return Arrays.stream(Part.values())
        .flatMap(part -> of(part).stream())
        .filter(contender -> contender.name().equals(name))
        .findFirst()
        .orElseThrow();
  }

  static List<Contender> of(Part part) {
    Contender jersey = request(Style.JERSEY, "Jersey", USUAL);
    Contender waypost = request(Style.WAYPOST, "Waypost", USUAL);
    return switch (part) {
      case MATCH -> SIZES.stream().flatMap(size -> matchers(size).stream()).toList();
      case REQUEST -> requests();
      case PIPELINE ->
          List.of(
              jersey,
              waypost,
              request(Style.FILTERS, "Jersey with five filter pairs and `@RolesAllowed`", USUAL),
              request(Style.MIDDLEWARE, "Waypost with five middleware and `@Authorize`", USUAL),
              request(Style.PAIR, "Jersey with a filter pair", USUAL),
              request(Style.AROUND, "Waypost with an `around`", USUAL));
      case UNUSED ->
          List.of(
              jersey,
              request(Style.UNUSED, "Jersey with the JAR unused", USUAL),
              request(Style.LOCATED, "Jersey behind two locators", 1),
              request(Style.LOCATED_UNUSED, "Jersey behind two locators with the JAR unused", 1));
      case SHAPES ->
          List.of(
              waypost,
              miss(Style.JERSEY, "Jersey"),
              miss(Style.WAYPOST, "Waypost"),
              shop("attributes", "three attribute routes", "/shop/articles", "/named"),
              shop("overloads", "a convention route with three overloads", "/shop/products", ""));
      case THREADS ->
          Stream.of(jersey, waypost, matchers(USUAL).get(0))
              .flatMap(contender -> Stream.of(contender.onThreads(1), contender.onThreads(2)))
              .toList();
      case INPUT -> INPUTS.stream().flatMap(input -> inputs(input).stream()).toList();
      case STARTUP, HTTP -> List.of();
    };
  }

  /** A number of routes in words. */
  static String routes(int size) {
    return size == 1 ? "1 route" : String.format(Locale.ROOT, "%,d routes", size);
  }

  private static List<Contender> matchers(int size) {
    return List.of(
        matcher("Waypost", PathMatcher::waypost, size),
        matcher("Quarkus", PathMatcher::quarkus, size),
        matcher("Spring", PathMatcher::spring, size));
  }

  private static Contender matcher(String peer, Function<List<Entry>, PathMatcher> of, int size) {
    return new Contender(
        "match-" + peer.toLowerCase(Locale.ROOT) + "-" + size,
        "Match alone: " + peer + ", " + routes(size),
        null,
        1,
        lab -> of.apply(lab.routes().table(size)).work(lab.routes().all(size)));
  }

  private static List<Contender> requests() {
    List<Contender> all = new ArrayList<>(List.of(request(Style.JERSEY, "Jersey", 1)));
    for (int size : Stream.concat(Stream.of(10), SIZES.stream()).toList()) {
      all.add(request(Style.JERSEY, "Jersey", size));
      all.add(request(Style.WAYPOST, "Waypost", size));
    }
    all.add(
        whole(
            "waypost-ten-" + LARGEST,
            "Waypost, ten of " + routes(LARGEST),
            new App(Style.WAYPOST, LARGEST),
            routes -> routes.few(10, LARGEST)));
    all.add(everyRoute(Style.JERSEY, "Jersey"));
    all.add(everyRoute(Style.WAYPOST, "Waypost"));
    return all;
  }

  private static Contender request(Style style, String label, int size) {
    return whole(
        style.word() + "-" + size,
        label + ", " + routes(size),
        new App(style, size),
        routes -> routes.sample(size));
  }

  private static Contender everyRoute(Style style, String label) {
    return whole(
        style.word() + "-every-" + LARGEST,
        label + ", each of " + routes(LARGEST) + " in turn",
        new App(style, LARGEST),
        routes -> routes.all(LARGEST));
  }

  private static Contender miss(Style style, String label) {
    return whole(
        style.word() + "-404",
        label + ", a 404",
        new App(style, USUAL),
        routes -> routes.misses(USUAL));
  }

  private static Contender shop(String name, String label, String root, String search) {
    List<Call> calls =
        List.of(
            Call.of("GET", root, 200, "all"),
            Call.of("GET", root + "/57", 200, "57"),
            Call.of("GET", root + search + "?name=pen", 200, "pen"));
    return whole(name, "Waypost, " + label, FIXTURES, routes -> calls);
  }

  private static Contender whole(
      String name, String label, App app, Function<RouteSet, List<Call>> calls) {
    return new Contender(
        name, "Request: " + label, app, 1, lab -> lab.running(app).work(calls.apply(lab.routes())));
  }

  /**
   * The input at its usual size and at ten times that: in a request and, if a path, matched alone.
   */
  private static List<Contender> inputs(Input input) {
    List<Contender> all = new ArrayList<>();
    for (int size : List.of(input.usual(), 10 * input.usual())) {
      String name = input.name() + "-" + size;
      String label = "Waypost, " + size + " " + input.unit();
      switch (input.name()) {
        case "length" -> all.addAll(path(name, label, Fixtures.TEXT, "a".repeat(size)));
        case "segments" ->
            all.addAll(path(name, label, Fixtures.SEGMENTS, repeat("folder", "/", size)));
        case "regex" ->
            all.addAll(
                path(
                    name,
                    label,
                    Fixtures.REGEX,
                    "a".repeat(size / 2 - 1) + "-" + "7".repeat(size / 2)));
        default -> {
          String query = "/input/query?" + repeat("tag=green", "&", size);
          Call call = Call.of("GET", query, 200, String.valueOf(size));
          all.add(whole(name, label, FIXTURES, routes -> List.of(call)));
        }
      }
    }
    return all;
  }

  private static List<Contender> path(String name, String label, String template, String value) {
    String path = "/" + template.substring(0, template.indexOf('{')) + value;
    Call request = Call.of("GET", path, 200, String.valueOf(value.length()));
    List<Entry> table = List.of(new Entry(0, "GET", template, List.of("value")));
    return List.of(
        whole(name, label, FIXTURES, routes -> List.of(request)),
        new Contender(
            "match-" + name,
            "Match alone: " + label,
            null,
            1,
            lab ->
                PathMatcher.waypost(table).work(List.of(Call.of("GET", path, 200, "0 " + value)))));
  }

  private static String repeat(String item, String separator, int count) {
    return String.join(separator, Collections.nCopies(count, item));
  }
}
