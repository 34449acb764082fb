package dev.waypost.benchmarks;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/** Writes resource classes for a table. Jersey's and Waypost's differ in their annotations only. */
final class Sources {
  private static final String CLASS =
      """
      package generated;
      import jakarta.ws.rs.*;
      %s %s @Produces("text/plain")
      public class R%d {
      %s}
      """;

  private static final String LOCATORS =
      """
        @Path("/") public Middle middle() { return new Middle(); }
        public static class Middle { @Path("/") public Leaf leaf() { return new Leaf(); } }
        @Produces("text/plain") public static class Leaf {
      %s}
      """;

  private Sources() {}

  /**
   * The source of the classes {@code generated.R0}, {@code R1} and so on.
   *
   * @param depth how many leading segments the routes of one class share
   */
  static List<String> of(List<Entry> table, Style style, int depth) {
    Map<String, StringBuilder> methodsByRoot = new LinkedHashMap<>();
    for (Entry entry : table) {
      List<String> segments = List.of(entry.template().substring(1).split("/", -1));
      int cut = Math.min(depth, segments.size());
      methodsByRoot
          .computeIfAbsent(String.join("/", segments.subList(0, cut)), root -> new StringBuilder())
          .append(method(entry, style, String.join("/", segments.subList(cut, segments.size()))));
    }
    List<String> sources = new ArrayList<>();
    methodsByRoot.forEach(
        (root, methods) ->
            sources.add(
                CLASS.formatted(
                    route(style, root),
                    style.guard,
                    sources.size(),
                    style.isLocated() ? LOCATORS.formatted(methods) : methods)));
    return sources;
  }

  private static String method(Entry entry, Style style, String rest) {
    StringJoiner parameters = new StringJoiner(", ");
    StringBuilder values = new StringBuilder();
    for (String name : entry.names()) {
      parameters.add("@PathParam(\"" + name + "\") String p_" + name);
      values.append(", p_").append(name);
    }
    // Not the + operator, whose linking would count towards each endpoint's first request.
    return "  @%s %s public String m%d(%s) { return String.join(\" \", \"%d\"%s); }\n"
        .formatted(
            entry.verb(),
            rest.isEmpty() ? "" : route(style, rest),
            entry.id(),
            parameters,
            entry.id(),
            values);
  }

  private static String route(Style style, String template) {
    return (style.ours ? "@dev.waypost.Route" : "@Path") + "(\"" + template + "\")";
  }
}
