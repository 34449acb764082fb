package dev.waypost.internal.request;

import dev.waypost.internal.template.CaseFolding;
import dev.waypost.internal.template.PercentEncoding;
import dev.waypost.pipeline.Problem;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/** A query string, decoded strictly when it is first asked for a value. */
public final class QueryString {
  static final int MAX_VALUES = 1000;

  private final @Nullable String raw;
  private @Nullable List<Map.Entry<String, String>> pairs;

  public QueryString(@Nullable String raw) {
    this.raw = raw;
  }

  public boolean isEmpty() {
    return raw == null || raw.isEmpty();
  }

  /** The values of a name in any letter case. */
  public List<String> values(String name) {
    return values(name, CaseFolding::same);
  }

  /** The values of a name as JAX-RS compares it. */
  public List<String> exactValues(String name) {
    return values(name, String::equals);
  }

  private List<String> values(String name, BiPredicate<String, String> same) {
    if (raw == null) {
      return List.of();
    }
    if (pairs == null) {
      pairs = parse(raw);
    }
    List<String> values = new ArrayList<>(1);
    for (Map.Entry<String, String> pair : pairs) {
      if (same.test(pair.getKey(), name)) {
        values.add(pair.getValue());
      }
    }
    return values;
  }

  private static List<Map.Entry<String, String>> parse(String raw) {
    String[] pieces = raw.split("&", MAX_VALUES + 1);
    if (pieces.length > MAX_VALUES) {
      throw Problem.of(400, "The query has more than " + MAX_VALUES + " values.").toException();
    }
    List<Map.Entry<String, String>> pairs = new ArrayList<>(pieces.length);
    for (String piece : pieces) {
      int equals = piece.indexOf('=');
      pairs.add(
          equals < 0
              ? Map.entry(decode(piece), "")
              : Map.entry(decode(piece.substring(0, equals)), decode(piece.substring(equals + 1))));
    }
    return pairs;
  }

  private static String decode(String raw) {
    String text =
        PercentEncoding.escapesAreWhole(raw) ? PercentEncoding.decode(raw.replace('+', ' ')) : null;
    if (text == null) {
      throw Problem.of(400, "The query is not percent-encoded UTF-8.").toException();
    }
    return text;
  }
}
