package dev.waypost.internal.template;

import dev.waypost.internal.template.RouteTrie.Candidate;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A place in a {@link RouteTrie}. It changes only while the trie's constructor runs. */
final class RouteTrieNode<T> {
  /** The routes that a path may end on here. */
  List<Candidate<T>> ending = new ArrayList<>();

  /** The routes whose catch-all takes whatever follows. */
  List<Candidate<T>> catching = new ArrayList<>();

  /** Where any segment that is not empty leads. */
  @Nullable RouteTrieNode<T> variable;

  private final String literal;
  private final int hash;

  /**
   * The literal children, by open addressing and at most half full. A HashMap would need each
   * segment of a request cut out and folded into a key.
   */
  private @Nullable RouteTrieNode<T>[] table = newTable(1);

  private int children;

  RouteTrieNode(String literal) {
    this.literal = literal;
    this.hash = CaseFolding.hash(literal);
  }

  @Nullable RouteTrieNode<T> literalChild(RequestPath path, int segment) {
    int wanted = path.hash(segment);
    for (int slot = firstSlot(wanted); ; slot = nextSlot(slot)) {
      RouteTrieNode<T> child = table[slot];
      if (child == null || (child.hash == wanted && path.segmentIs(segment, child.literal))) {
        return child;
      }
    }
  }

  /** The child for a literal, or for any other segment if that is null; made if need be. */
  RouteTrieNode<T> childFor(@Nullable String text) {
    if (text == null) {
      if (variable == null) {
        variable = new RouteTrieNode<>("");
      }
      return variable;
    }
    RouteTrieNode<T> child = table[slotOf(text)];
    if (child == null) {
      if (2 * ++children > table.length) {
        List<RouteTrieNode<T>> present = literalChildren();
        table = newTable(2 * table.length);
        present.forEach(other -> table[slotOf(other.literal)] = other);
      }
      child = new RouteTrieNode<>(text);
      table[slotOf(text)] = child;
    }
    return child;
  }

  void freeze() {
    ending = List.copyOf(ending);
    catching = List.copyOf(catching);
    literalChildren().forEach(RouteTrieNode::freeze);
    if (variable != null) {
      variable.freeze();
    }
  }

  int count() {
    return 1
        + (variable == null ? 0 : variable.count())
        + literalChildren().stream().mapToInt(RouteTrieNode::count).sum();
  }

  /** The slot that holds this literal, or the free one where it belongs. */
  private int slotOf(String text) {
    for (int slot = firstSlot(CaseFolding.hash(text)); ; slot = nextSlot(slot)) {
      RouteTrieNode<T> child = table[slot];
      if (child == null || CaseFolding.same(child.literal, text)) {
        return slot;
      }
    }
  }

  /** The multiplication scatters near hashes, such as those of v1, v2 and v3. */
  private int firstSlot(int wanted) {
    return ((wanted * 0x9E3779B9) >>> 12) & (table.length - 1);
  }

  private int nextSlot(int slot) {
    return (slot + 1) & (table.length - 1);
  }

  private List<RouteTrieNode<T>> literalChildren() {
    List<RouteTrieNode<T>> present = new ArrayList<>();
    for (RouteTrieNode<T> child : table) {
      if (child != null) {
        present.add(child);
      }
    }
    return present;
  }

  @SuppressWarnings("unchecked") // Java cannot create a generic array; this one never leaves here.
  private static <T> @Nullable RouteTrieNode<T>[] newTable(int length) {
    return (RouteTrieNode<T>[]) new RouteTrieNode<?>[length];
  }
}
