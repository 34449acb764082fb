package dev.waypost.benchmarks;

import dev.waypost.routing.RouteTemplate;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The routes of a file, or generated ones, made into tables of any size. */
final class RouteSet {
  /** The size of a typical API, and the number of distinct requests in a sample. */
  static final int USUAL = 203;

  private static final Pattern LINE =
      Pattern.compile("(GET|POST|PUT|PATCH|DELETE)\t(/([\\w.-]+|\\{\\w+\\}))+");

  private final List<Entry> base;

  private RouteSet(List<String> lines) {
    base = new ArrayList<>();
    for (String line : lines) {
      if (!LINE.matcher(line).matches()) {
        throw new IllegalArgumentException(
            "Not a verb, a tab and a path of literals and {name} segments: `" + line + "`.");
      }
      String[] fields = line.split("\t", -1);
      base.add(new Entry(base.size(), fields[0], fields[1]));
    }
    if (base.isEmpty()) {
      throw new IllegalArgumentException("The route file has no routes.");
    }
  }

  /** Reads a file, or generates routes if the name is empty. */
  static RouteSet of(String file) {
    try {
      return new RouteSet(
          file.isEmpty()
              ? generated()
              : Files.readAllLines(Path.of(file)).stream()
                  .filter(line -> !line.isBlank() && !line.startsWith("#"))
                  .toList());
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot read the route file " + file + ".", e);
    }
  }

  /**
   * A table with the shape of a large public API: nearly half of it under one first segment, a few
   * middling areas and many small ones. Two routes in three are GETs.
   */
  private static List<String> generated() {
    List<String> lines = new ArrayList<>(List.of("GET\t/status"));
    expand(
        lines,
        "aisles carts displays invoices offers orders products refunds reviews shifts stock tills",
        "GET,POST /stores/{region}/{store}/%s",
        "GET /stores/{region}/{store}/reports/%s",
        "GET /stores/{region}/{store}/totals/%s",
        "GET,PUT,DELETE /stores/{region}/{store}/%s/{id}",
        "GET /stores/{region}/{store}/%s/{id}/history");
    expand(
        lines,
        "accounts campaigns carriers customers employees suppliers warehouses",
        "GET,POST /%s",
        "GET,DELETE /%s/{id}",
        "GET /%s/{id}/activity",
        "GET,POST /%s/{id}/notes",
        "GET,DELETE /%s/{id}/notes/{note}",
        "GET /%s/{id}/tags",
        "GET,PUT /%s/{id}/tags/{tag}");
    expand(
        lines,
        "brands cities colours countries currencies holidays languages plans sizes taxes units",
        "GET /%s",
        "GET /%s/{code}");
    return lines;
  }

  /** Adds a line for each name and each verb of each pattern. */
  private static void expand(List<String> lines, String names, String... patterns) {
    for (String name : names.split(" ", -1)) {
      for (String pattern : patterns) {
        String[] verbsAndPath = pattern.formatted(name).split(" ", -1);
        for (String verb : verbsAndPath[0].split(",", -1)) {
          lines.add(verb + "\t" + verbsAndPath[1]);
        }
      }
    }
  }

  /**
   * A table of the given size. A smaller one is an even pick by number of parameters, so a table of
   * one has the median route. A larger one repeats the routes under prefixes.
   */
  List<Entry> table(int size) {
    List<Entry> sorted =
        base.stream().sorted(Comparator.comparingInt(entry -> entry.names().size())).toList();
    List<Entry> table = new ArrayList<>();
    for (int i = 0; i < size; i++) {
      Entry entry =
          size < base.size()
              ? sorted.get((2 * i + 1) * base.size() / (2 * size))
              : base.get(i % base.size());
      String prefix = size > base.size() ? "/p" + i / base.size() : "";
      table.add(new Entry(i, entry.verb(), prefix + entry.template()));
    }
    return table;
  }

  /** A request for every route of a table, shuffled. */
  List<Call> all(int size) {
    return shuffled(table(size).stream());
  }

  /** The same mix of requests at every size, spread evenly over the table's prefixes. */
  List<Call> sample(int size) {
    List<Entry> table = table(size);
    int copies = Math.max(1, size / base.size());
    return shuffled(
        IntStream.range(0, Math.min(size, base.size()))
            .mapToObj(i -> table.get(i % copies * base.size() + i)));
  }

  /** Requests for the routes of a small table, where a large one has them under its last prefix. */
  List<Call> few(int count, int size) {
    Map<String, Entry> last = new HashMap<>();
    for (Entry entry : table(size)) {
      String template = entry.template();
      last.put(
          entry.verb() + (prefixed(size) ? template.substring(template.indexOf('/', 1)) : template),
          entry);
    }
    return shuffled(
        table(count).stream()
            .map(entry -> last.get(entry.verb() + entry.template()))
            .filter(Objects::nonNull));
  }

  /** Requests that follow a route to its end and then go one segment too far. */
  List<Call> misses(int size) {
    List<RouteTemplate> templates =
        table(size).stream().map(entry -> RouteTemplate.parse(entry.template())).toList();
    return sample(size).stream()
        .map(call -> Call.of(call.verb(), call.path() + "/missing", 404, null))
        .filter(call -> templates.stream().allMatch(each -> each.match(call.path()).isEmpty()))
        .toList();
  }

  /** Whether a table of this size has prefixes. */
  boolean prefixed(int size) {
    return size > base.size();
  }

  private static List<Call> shuffled(Stream<Entry> entries) {
    List<Call> calls = new ArrayList<>(entries.map(Entry::call).toList());
    Collections.shuffle(calls, new Random(1));
    return calls;
  }
}
