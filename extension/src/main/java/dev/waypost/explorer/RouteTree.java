package dev.waypost.explorer;

import dev.waypost.pipeline.Endpoint;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;

/** The endpoints as a tree of path segments. */
final class RouteTree {
  private static final class Node {
    final Map<String, Node> children = new LinkedHashMap<>();
    final List<Endpoint> endpoints = new ArrayList<>();
  }

  private final HtmlBuilder html;
  private final Optional<Endpoint> winner;
  private final List<String> shared;

  private RouteTree(HtmlBuilder html, Optional<Endpoint> winner, List<String> shared) {
    this.html = html;
    this.winner = winner;
    this.shared = shared;
  }

  static void render(
      HtmlBuilder html, List<Endpoint> endpoints, Optional<Endpoint> winner, String search) {
    Node root = new Node();
    for (Endpoint endpoint : endpoints) {
      Node node = root;
      for (String segment : segments(endpoint.pattern())) {
        node = node.children.computeIfAbsent(segment, key -> new Node());
      }
      node.endpoints.add(endpoint);
    }
    List<String> shared = sharedMiddleware(endpoints);
    html.add(
        """
        <section aria-label="Routes"><div class="tools">
        <input id="search" name="search" form="try" type="search" value="$" aria-label="Search the routes"
         placeholder="Search by path, verb, handler or guard (press /)" spellcheck="false">
        <span id="count" role="status"></span></div>
        """,
        search);
    if (!shared.isEmpty()) {
      html.add(
          "<p class='shared'><span class='dim'>Middleware of every route</span> $</p>",
          chain(shared));
    }
    html.add(
        """
        <div class="head" aria-hidden="true"><span>Path</span><div class="row"><span>Verb</span><span>Handler</span>
        <span>Version</span><span>Guard</span><span>More middleware</span></div></div><div id="tree">
        """);
    RouteTree tree = new RouteTree(html, winner, shared);
    root.children.forEach(tree::node);
    html.add("</div></section>");
  }

  private void node(String label, Node node) {
    if (node.endpoints.isEmpty() && node.children.size() == 1) {
      node.children.forEach((segment, child) -> node(label + segment, child));
      return;
    }
    html.add("<details open><summary>$</summary><ul>", label);
    node.endpoints.forEach(this::row);
    html.add("</ul>");
    node.children.forEach(this::node);
    html.add("</details>");
  }

  private void row(Endpoint endpoint) {
    String verb = endpoint.httpMethods().stream().sorted().findFirst().orElse("GET");
    List<String> middleware = endpoint.middleware();
    html.add(
        """
        <li class="$" data-verb="$" data-pattern="$" data-template="$"><span class="verb">$</span>
        <span><button type="button" title="Try this route of $">$</button></span>
        <span title="Version">$</span> <span title="Guard"><span class="$">$</span></span>
        <span title="Middleware">$</span></li>
        """,
        winner.filter(endpoint::equals).isPresent() ? "row winner" : "row",
        verb,
        endpoint.pattern(),
        endpoint.template(),
        verbs(endpoint),
        endpoint.resourceClass().getName(),
        handler(endpoint),
        String.join(", ", endpoint.versions()),
        endpoint.isOpen() ? "open" : "guarded",
        endpoint.guard(),
        chain(middleware.subList(shared.size(), middleware.size())));
  }

  /** Splits before each slash, except within braces, where a regex may have one. */
  private static List<String> segments(String pattern) {
    List<String> segments = new ArrayList<>();
    int start = 0;
    int depth = 0;
    for (int i = 1; i < pattern.length(); i++) {
      char c = pattern.charAt(i);
      if (c == '{' || c == '}') {
        depth += c == '{' ? 1 : -1;
      } else if (c == '/' && depth == 0) {
        segments.add(pattern.substring(start, i));
        start = i;
      }
    }
    segments.add(pattern.substring(start));
    return segments;
  }

  /** The middleware that every endpoint's list starts with. */
  private static List<String> sharedMiddleware(List<Endpoint> endpoints) {
    return endpoints.stream()
        .map(Endpoint::middleware)
        .reduce(
            (a, b) -> {
              int same = 0;
              while (same < Math.min(a.size(), b.size()) && a.get(same).equals(b.get(same))) {
                same++;
              }
              return a.subList(0, same);
            })
        .orElse(List.of());
  }

  static String verbs(Endpoint endpoint) {
    return endpoint.httpMethods().isEmpty()
        ? "locator"
        : String.join(", ", new TreeSet<>(endpoint.httpMethods()));
  }

  static String handler(Endpoint endpoint) {
    return endpoint.resourceClass().getSimpleName() + "." + endpoint.method().getName();
  }

  static String chain(List<String> middleware) {
    return String.join(" → ", middleware);
  }
}
