package dev.waypost.internal.template;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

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
   * @param template what it matches; {@link ParsedTemplate#bind} checks the rest
   * @param order as given
   * @param tier its place among all routes; equal exactly for the same order and shape
   * @param target what it leads to
   */
  public record Candidate<T>(ParsedTemplate template, long order, int tier, T target) {}

  private final RouteTrieNode<T> root = new RouteTrieNode<>("");

  private RouteTrie(List<RankedRoute<T>> routes) {
    Comparator<RankedRoute<T>> precedence =
        Comparator.<RankedRoute<T>>comparingLong(RankedRoute::order)
            .thenComparing(RankedRoute::template, TemplatePrecedence::compare);
    List<RankedRoute<T>> sorted = routes.stream().sorted(precedence).toList();
    // Nodes share one copy of each literal, so that a large table fits the processor's cache
    // better.
    Map<String, String> words = new HashMap<>();
    int tier = 0;
    for (int i = 0; i < sorted.size(); i++) {
      RankedRoute<T> route = sorted.get(i);
      if (i > 0 && precedence.compare(sorted.get(i - 1), route) != 0) {
        tier++;
      }
      add(new Candidate<>(route.template(), route.order(), tier, route.target()), words);
    }
    root.freeze();
  }

  /** Builds a trie. Routes of equal order and shape keep the order of the list. */
  public static <T> RouteTrie<T> of(List<RankedRoute<T>> routes) {
    return new RouteTrie<>(routes);
  }

  private void add(Candidate<T> candidate, Map<String, String> words) {
    List<TemplateSegment> segments = candidate.template().segments();
    RouteTrieNode<T> node = root;
    for (int depth = 0; depth < segments.size(); depth++) {
      if (depth >= candidate.template().required()) {
        node.ending.add(candidate);
      }
      if (segments.get(depth).catchAll()) {
        node.catching.add(candidate);
        return;
      }
      String literal = segments.get(depth).literal();
      node = node.childFor(literal == null ? null : words.computeIfAbsent(literal, word -> word));
    }
    node.ending.add(candidate);
  }

  /** Every route whose literal segments and length fit, best first. Unmodifiable. */
  public List<Candidate<T>> candidates(RequestPath path) {
    return collect(root, path, 0);
  }

  private List<Candidate<T>> collect(RouteTrieNode<T> start, RequestPath path, int from) {
    List<Candidate<T>> found = List.of();
    RouteTrieNode<T> node = start;
    for (int depth = from; depth < path.size(); depth++) {
      found = merge(found, node.catching);
      RouteTrieNode<T> literal = node.literalChild(path, depth);
      RouteTrieNode<T> variable = path.length(depth) == 0 ? null : node.variable;
      if (literal != null && variable != null) {
        found = merge(found, collect(variable, path, depth + 1));
      }
      node = literal != null ? literal : variable;
      if (node == null) {
        return found;
      }
    }
    return merge(found, node.ending);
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
    return root.count();
  }
}
