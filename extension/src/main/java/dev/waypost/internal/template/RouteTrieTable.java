package dev.waypost.internal.template;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The nodes of a {@link RouteTrie} in one array, each followed by those below it. With an object
 * for each node, 10,000 routes outgrow the processor's cache. Here a node is the index of its first
 * cell, and the last steps of a look-up read neighbouring cells. Only the constructor writes.
 *
 * @param <R> a route
 */
final class RouteTrieTable<R> {
  static final int ROOT = 0;

  /** No edge leads to the root, so its index can stand for no child. */
  static final int NONE = ROOT;

  // A node's cells. The first is an index into the literals, and the second into the routes.
  private static final int LITERAL = 0;
  private static final int NUMBER = 1;
  private static final int VARIABLE_CHILD = 2;
  private static final int SLOT_COUNT = 3;

  /**
   * The literal children follow, by open addressing in a power of two of slots, some of them free.
   * A HashMap would need each segment of a request cut out and folded into a key.
   */
  private static final int SLOTS = 4;

  private final String[] literals;
  private final List<List<R>> ending = new ArrayList<>();
  private final List<List<R>> catching = new ArrayList<>();
  private boolean anyCatching;
  private int[] cells = new int[0];
  private int used;

  RouteTrieTable(RouteTrieNode<R> root) {
    Map<String, Integer> literalIndexes = new LinkedHashMap<>();
    write(root, literalIndexes);
    cells = Arrays.copyOf(cells, used);
    literals = literalIndexes.keySet().toArray(String[]::new);
  }

  int nodeCount() {
    return ending.size();
  }

  List<R> ending(int node) {
    return ending.get(cells[node + NUMBER]);
  }

  List<R> catching(int node) {
    return anyCatching ? catching.get(cells[node + NUMBER]) : List.of();
  }

  /** Where any segment that is not empty leads. */
  int variableChild(int node) {
    return cells[node + VARIABLE_CHILD];
  }

  int literalChild(int node, RequestPath path, int segment) {
    if (cells[node + SLOT_COUNT] == 0) {
      return NONE;
    }
    for (int probe = scatter(path.hash(segment)); ; probe++) {
      int child = cells[slot(node, probe)];
      if (child == NONE || path.segmentIs(segment, literals[cells[child + LITERAL]])) {
        return child;
      }
    }
  }

  private int write(RouteTrieNode<R> source, Map<String, Integer> literalIndexes) {
    int slots = Integer.highestOneBit(3 * source.literalChildren.size());
    int node = allocate(SLOTS + slots);
    set(node + LITERAL, literalIndexes.computeIfAbsent(source.literal, s -> literalIndexes.size()));
    set(node + NUMBER, nodeCount());
    set(node + SLOT_COUNT, slots);
    ending.add(List.copyOf(source.ending));
    catching.add(List.copyOf(source.catching));
    anyCatching |= !source.catching.isEmpty();
    if (source.variableChild != null) {
      set(node + VARIABLE_CHILD, write(source.variableChild, literalIndexes));
    }
    for (RouteTrieNode<R> child : source.literalChildren.values()) {
      int probe = scatter(CaseFolding.hash(child.literal));
      while (cells[slot(node, probe)] != NONE) {
        probe++;
      }
      set(slot(node, probe), write(child, literalIndexes));
    }
    return node;
  }

  private int allocate(int size) {
    used += size;
    if (used > cells.length) {
      cells = Arrays.copyOf(cells, 2 * used);
    }
    return used - size;
  }

  /** Unlike an assignment, reads the array after the value, whose making may replace it. */
  private void set(int cell, int value) {
    cells[cell] = value;
  }

  private int slot(int node, int probe) {
    return node + SLOTS + (probe & (cells[node + SLOT_COUNT] - 1));
  }

  /** Moves near numbers apart, such as the hashes of v1, v2 and v3. */
  private static int scatter(int hash) {
    return (hash * 0x9E3779B9) >>> 12;
  }
}
