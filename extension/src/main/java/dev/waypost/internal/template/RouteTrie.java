package dev.waypost.internal.template;

import static dev.waypost.internal.template.RouteTrieTable.NONE;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Finds the routes that a path could match, in the order in which to try them. Immutable.
 *
 * <p>A node has an edge for each literal and one for all other segments, and a look-up follows both
 * where both fit. Merging those branches beforehand would save the second walk, but multiplies the
 * nodes when routes repeat under a parameter; here there is at most one for each segment declared.
 *
 * @param <T> what a route leads to
 */
public final class RouteTrie<T> {
  /**
   * A route to add.
   *
   * @param <T> what it leads to
   * @param template what it matches
   * @param order lower is tried first, whatever the rank
   * @param target what it leads to
   */
  public record RankedRoute<T>(ParsedTemplate template, long order, T target) {}

  /**
   * A route whose literal segments and length fit a path.
   *
   * @param <T> what it leads to
   * @param template what it matches; {@link #bind} checks the rest
   * @param order as given
   * @param tier its place among all routes; equal exactly for the same order and shape
   * @param target what it leads to
   * @param layout the template's, if it is plain
   */
  public record Candidate<T>(
      ParsedTemplate template, long order, int tier, T target, @Nullable PlainLayout layout) {
    /** As {@link ParsedTemplate#match}, only for the very path that this is a candidate for. */
    public @Nullable String @Nullable [] bind(RequestPath path, @Nullable Object request) {
      return layout != null ? layout.extract(path) : template.bind(path, request);
    }

    /** As {@link ParsedTemplate#toMap}. */
    public Map<String, String> toMap(@Nullable String[] values) {
      return layout != null ? new RouteValueMap(layout.names(), values) : template.toMap(values);
    }
  }

  private final RouteTrieTable<Candidate<T>> table;

  private RouteTrie(List<RankedRoute<T>> routes) {
    Comparator<RankedRoute<T>> precedence =
        Comparator.<RankedRoute<T>>comparingLong(RankedRoute::order)
            .thenComparing(RankedRoute::template, TemplatePrecedence::compare);
    List<RankedRoute<T>> sorted = routes.stream().sorted(precedence).toList();
    RouteTrieNode<Candidate<T>> root = new RouteTrieNode<>("");
    Map<@Nullable PlainLayout, @Nullable PlainLayout> layouts = new HashMap<>();
    int tier = 0;
    for (int i = 0; i < sorted.size(); i++) {
      RankedRoute<T> route = sorted.get(i);
      if (i > 0 && precedence.compare(sorted.get(i - 1), route) != 0) {
        tier++;
      }
      PlainLayout layout =
          layouts.computeIfAbsent(PlainLayout.of(route.template()), first -> first);
      root.add(
          route.template(),
          new Candidate<>(route.template(), route.order(), tier, route.target(), layout));
    }
    table = new RouteTrieTable<>(root);
  }

  /** Builds a trie. Routes of equal order and shape keep the order of the list. */
  public static <T> RouteTrie<T> of(List<RankedRoute<T>> routes) {
    return new RouteTrie<>(routes);
  }

  /** Every route whose literal segments and length fit, best first. Unmodifiable. */
  public List<Candidate<T>> candidates(RequestPath path) {
    return collect(RouteTrieTable.ROOT, path, 0);
  }

  private List<Candidate<T>> collect(int start, RequestPath path, int from) {
    List<Candidate<T>> found = List.of();
    int node = start;
    for (int depth = from; depth < path.size(); depth++) {
      found = merge(found, table.catching(node));
      int literal = table.literalChild(node, path, depth);
      int variable = path.length(depth) == 0 ? NONE : table.variableChild(node);
      if (literal != NONE && variable != NONE) {
        found = merge(found, collect(variable, path, depth + 1));
      }
      node = literal != NONE ? literal : variable;
      if (node == NONE) {
        return found;
      }
    }
    return merge(found, table.ending(node));
  }

  /** Routes of one tier share their lists, so a stable sort keeps them in order. */
  private List<Candidate<T>> merge(List<Candidate<T>> a, List<Candidate<T>> b) {
    if (b.isEmpty()) {
      return a;
    }
    if (a.isEmpty()) {
      return b;
    }
    List<Candidate<T>> both = new ArrayList<>(a.size() + b.size());
    both.addAll(a);
    both.addAll(b);
    both.sort(Comparator.comparingInt(Candidate::tier));
    return Collections.unmodifiableList(both);
  }

  int nodeCount() {
    return table.nodeCount();
  }
}
