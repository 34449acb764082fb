package dev.waypost.internal.template;

import java.util.Collection;
import java.util.Comparator;
import java.util.Optional;

/** Finds the word that a misspelt one was meant to be. */
public final class NameSuggestions {
  private NameSuggestions() {}

  /** The known word fewest edits away, ignoring case, if it is near; ties go by the alphabet. */
  public static Optional<String> closest(String word, Collection<String> known) {
    String folded = CaseFolding.fold(word);
    int allowed = Math.max(1, word.length() / 3);
    return known.stream()
        .filter(other -> Math.abs(other.length() - word.length()) <= allowed)
        .filter(other -> distance(folded, CaseFolding.fold(other)) <= allowed)
        .min(
            Comparator.<String>comparingInt(other -> distance(folded, CaseFolding.fold(other)))
                .thenComparing(Comparator.naturalOrder()));
  }

  /** Counts insertions, deletions, replacements and swaps of neighbours. */
  private static int distance(String a, String b) {
    int[][] edits = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          edits[i][j] = i + j;
          continue;
        }
        int replace = edits[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        edits[i][j] = Math.min(replace, Math.min(edits[i - 1][j], edits[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          edits[i][j] = Math.min(edits[i][j], edits[i - 2][j - 2] + 1);
        }
      }
    }
    return edits[a.length()][b.length()];
  }
}
