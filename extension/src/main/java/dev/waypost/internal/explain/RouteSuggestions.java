package dev.waypost.internal.explain;

import dev.waypost.internal.endpoint.EndpointTable;
import dev.waypost.internal.template.CaseFolding;
import dev.waypost.internal.template.NameSuggestions;
import dev.waypost.internal.template.PercentEncoding;
import dev.waypost.internal.template.RequestPath;
import dev.waypost.pipeline.Endpoint;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The routes that a path which fits none may have been meant for: those one slip away from it. */
final class RouteSuggestions {
  private static final int MOST = 10;

  private record Slip(int rank, Endpoint endpoint, String reason) {}

  private RouteSuggestions() {}

  static void report(EndpointTable table, RequestPath path, BiConsumer<Endpoint, String> trace) {
    List<String> sent = segments(path.raw()).stream().map(RouteSuggestions::decode).toList();
    table.listing().stream()
        .flatMap(endpoint -> Stream.ofNullable(slip(endpoint, sent)))
        .sorted(Comparator.comparingInt(Slip::rank))
        .limit(MOST)
        .forEach(slip -> trace.accept(slip.endpoint(), slip.reason()));
  }

  private static @Nullable Slip slip(Endpoint endpoint, List<String> sent) {
    List<String> wanted = segments(endpoint.template());
    int size = wanted.size();
    if (wanted.stream().allMatch(RouteSuggestions::isVariable)) {
      return null; // It resembles any path.
    }
    if (size == sent.size() || (size == sent.size() + 1 && isVariable(wanted.get(size - 1)))) {
      List<Integer> wrong = differences(wanted, sent);
      if (wrong.size() == 1) {
        String word = wanted.get(wrong.get(0));
        String typed = sent.get(wrong.get(0));
        if (NameSuggestions.closest(typed, List.of(word)).isPresent()) {
          return new Slip(
              size - sent.size(), endpoint, "has `" + word + "` where the URL has `" + typed + "`");
        }
      }
    }
    if (size == sent.size() + 1 && !sent.isEmpty()) {
      if (fits(wanted.subList(0, size - 1), sent)) {
        return new Slip(2, endpoint, "needs `" + wanted.get(size - 1) + "` at the end");
      }
      if (fits(wanted.subList(1, size), sent)) {
        return new Slip(3, endpoint, "needs `" + wanted.get(0) + "` at the start");
      }
    }
    if (size == sent.size() - 1) {
      if (fits(wanted, sent.subList(0, size))) {
        return new Slip(2, endpoint, "ends before `" + sent.get(size) + "`");
      }
      if (fits(wanted, sent.subList(1, size + 1))) {
        return new Slip(3, endpoint, "starts after `" + sent.get(0) + "`");
      }
    }
    return null;
  }

  private static boolean fits(List<String> wanted, List<String> sent) {
    return differences(wanted, sent).isEmpty()
        && !wanted.stream().allMatch(RouteSuggestions::isVariable);
  }

  private static List<Integer> differences(List<String> wanted, List<String> sent) {
    List<Integer> positions = new ArrayList<>();
    for (int i = 0; i < sent.size(); i++) {
      if (!isVariable(wanted.get(i)) && !wanted.get(i).equals(sent.get(i))) {
        positions.add(i);
      }
    }
    // Case is the slip only where it is the sole difference, as for a plain resource.
    if (positions.size() > 1 || wanted.size() != sent.size()) {
      positions.removeIf(i -> CaseFolding.same(wanted.get(i), sent.get(i)));
    }
    return positions;
  }

  private static boolean isVariable(String segment) {
    return segment.contains("{");
  }

  private static List<String> segments(String path) {
    return Stream.of(path.split("/")).filter(segment -> !segment.isEmpty()).toList();
  }

  private static String decode(String segment) {
    String raw = segment.split(";", 2)[0];
    return Objects.requireNonNullElse(
        PercentEncoding.escapesAreWhole(raw) ? PercentEncoding.decode(raw) : null, raw);
  }
}
