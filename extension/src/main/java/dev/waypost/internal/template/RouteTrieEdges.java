package dev.waypost.internal.template;

import org.jspecify.annotations.Nullable;

/**
 * The shape of a {@link RouteTrie}. A node is a number, and all that is known of it lies in a few
 * dense arrays: with an object for each node, 10,000 routes outgrow the processor's cache. It
 * changes only while the trie's constructor runs.
 */
final class RouteTrieEdges {
  static final int ROOT = 0;

  /** No edge leads to the root, so its number can stand for no child. */
  static final int NONE = ROOT;

  private final int[] parents;
  private final @Nullable String[] literals;
  private final int[] variables;
  private int nodes = 1;

  /**
   * The nodes that literals lead to, by open addressing and at most half full. A HashMap would need
   * each segment of a request cut out and folded into a key.
   */
  private int[] table = new int[2];

  RouteTrieEdges(int mostEdges) {
    parents = new int[mostEdges + 1];
    literals = new String[mostEdges + 1];
    variables = new int[mostEdges + 1];
  }

  int nodeCount() {
    return nodes;
  }

  /** Where any segment that is not empty leads. */
  int variableChild(int node) {
    return variables[node];
  }

  int literalChild(int node, RequestPath path, int segment) {
    for (int slot = firstSlot(node, path.hash(segment)); ; slot = nextSlot(slot)) {
      int child = table[slot];
      String literal = literals[child];
      if (literal == null || (parents[child] == node && path.segmentIs(segment, literal))) {
        return child;
      }
    }
  }

  /** The child for a literal, or for any other segment if that is null; made if need be. */
  int childFor(int node, @Nullable String literal) {
    if (literal == null) {
      if (variables[node] == NONE) {
        variables[node] = nodes++;
      }
      return variables[node];
    }
    int child = table[slotOf(node, literal)];
    if (child == NONE) {
      while (2 * nodes > table.length) {
        grow();
      }
      child = nodes++;
      parents[child] = node;
      literals[child] = literal.intern(); // One copy of each is more often in the cache.
      table[slotOf(node, literal)] = child;
    }
    return child;
  }

  private void grow() {
    table = new int[2 * table.length];
    for (int child = 1; child < nodes; child++) {
      String literal = literals[child];
      if (literal != null) {
        table[slotOf(parents[child], literal)] = child;
      }
    }
  }

  /** The slot that holds this edge, or the free one where it belongs. */
  private int slotOf(int node, String text) {
    for (int slot = firstSlot(node, CaseFolding.hash(text)); ; slot = nextSlot(slot)) {
      String literal = literals[table[slot]];
      if (literal == null || (parents[table[slot]] == node && CaseFolding.same(literal, text))) {
        return slot;
      }
    }
  }

  /** The multiplications scatter near numbers, such as the hashes of v1, v2 and v3. */
  private int firstSlot(int node, int hash) {
    return ((node * 0x85EBCA6B + hash) * 0x9E3779B9)
        >>> Integer.numberOfLeadingZeros(table.length - 1);
  }

  private int nextSlot(int slot) {
    return (slot + 1) & (table.length - 1);
  }
}
