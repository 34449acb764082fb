package dev.waypost.internal.template;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A node of a {@link RouteTrie} that is being built.
 *
 * @param <R> a route
 */
final class RouteTrieNode<R> {
  /** The segment that leads here, as it was first spelt; empty if it is no literal. */
  final String literal;

  /** The routes that a path may end on here. */
  final List<R> ending = new ArrayList<>();

  /** The routes whose catch-all takes whatever follows. */
  final List<R> catching = new ArrayList<>();

  final Map<String, RouteTrieNode<R>> literalChildren = new LinkedHashMap<>();
  @Nullable RouteTrieNode<R> variableChild;

  RouteTrieNode(String literal) {
    this.literal = literal;
  }

  /** Adds a route below the root, which this is. */
  void add(ParsedTemplate template, R route) {
    RouteTrieNode<R> node = this;
    for (int depth = 0; depth < template.segments().size(); depth++) {
      TemplateSegment segment = template.segments().get(depth);
      if (depth >= template.required()) {
        node.ending.add(route);
      }
      if (segment.catchAll()) {
        node.catching.add(route);
        return;
      }
      node = node.childFor(segment.literal());
    }
    node.ending.add(route);
  }

  private RouteTrieNode<R> childFor(@Nullable String text) {
    if (text != null) {
      return literalChildren.computeIfAbsent(
          CaseFolding.fold(text), folded -> new RouteTrieNode<>(text));
    }
    if (variableChild == null) {
      variableChild = new RouteTrieNode<>("");
    }
    return variableChild;
  }
}
