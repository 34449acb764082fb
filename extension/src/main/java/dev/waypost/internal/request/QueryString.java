package dev.waypost.internal.request;

import dev.waypost.internal.template.CaseFolding;
import dev.waypost.internal.template.PercentEncoding;
import dev.waypost.pipeline.Problem;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A query string or a form's body, decoded strictly when it is first asked for a value. */
public final class QueryString {
  static final int MAX_VALUES = 1000;
  private static final int MAX_FIELDS = 10_000;
  private static final Pattern BRACKETS = Pattern.compile("\\[\\d*]$");

  private record QueryPair(String name, String value, String raw) {}

  private final @Nullable String raw;
  private final Charset charset;
  private final String kind;
  private final int limit;
  private @Nullable List<QueryPair> pairs;

  public QueryString(@Nullable String raw) {
    this(raw, StandardCharsets.UTF_8, "query", MAX_VALUES);
  }

  private QueryString(@Nullable String raw, Charset charset, String kind, int limit) {
    this.raw = raw;
    this.charset = charset;
    this.kind = kind;
    this.limit = limit;
  }

  /** A form, whose percent escapes stand for bytes of this charset. */
  static QueryString ofForm(String raw, Charset charset) {
    return new QueryString(raw, charset, "form", MAX_FIELDS);
  }

  public boolean isEmpty() {
    return raw == null || raw.isEmpty();
  }

  /** The values of a name in any letter case. */
  public List<String> values(String name) {
    return values(name, true, false, false);
  }

  /** The values of a name as JAX-RS compares it. */
  public List<String> exactValues(String name) {
    return values(name, false, false, false);
  }

  /**
   * The values of a name.
   *
   * @param list whether {@code id[]} and {@code id[0]} count as {@code id}, in the order of their
   *     indexes
   * @param encoded whether the values keep their escapes
   */
  public List<String> values(String name, boolean anyCase, boolean list, boolean encoded) {
    if (raw == null) {
      return List.of();
    }
    if (pairs == null) {
      pairs = parse(raw);
    }
    List<QueryPair> found = new ArrayList<>(1);
    for (QueryPair pair : pairs) {
      String sent =
          list && pair.name().length() > name.length()
              ? BRACKETS.matcher(pair.name()).replaceFirst("")
              : pair.name();
      if (anyCase ? CaseFolding.same(sent, name) : sent.equals(name)) {
        found.add(pair);
      }
    }
    if (list) {
      found.sort(Comparator.comparingDouble(pair -> index(pair.name().substring(name.length()))));
    }
    List<String> values = new ArrayList<>(found.size());
    found.forEach(pair -> values.add(encoded ? pair.raw() : pair.value()));
    return values;
  }

  /** The number in what follows a name, such as {@code [2]}. A double holds one of any length. */
  private static double index(String brackets) {
    return brackets.length() > 2
        ? Double.parseDouble(brackets.substring(1, brackets.length() - 1))
        : 0;
  }

  private List<QueryPair> parse(String text) {
    String[] pieces = text.split("&", limit + 1);
    if (pieces.length > limit) {
      throw Problem.of(400, "The " + kind + " has more than " + limit + " values.").toException();
    }
    List<QueryPair> all = new ArrayList<>(pieces.length);
    for (String piece : pieces) {
      int equals = piece.indexOf('=');
      String value = equals < 0 ? "" : piece.substring(equals + 1);
      all.add(
          new QueryPair(
              decode(equals < 0 ? piece : piece.substring(0, equals)), decode(value), value));
    }
    return all;
  }

  private String decode(String encoded) {
    String text =
        PercentEncoding.escapesAreWhole(encoded)
            ? PercentEncoding.decode(encoded.replace('+', ' '), charset)
            : null;
    if (text == null) {
      throw Problem.of(400, "The " + kind + " is not percent-encoded " + charset.name() + ".")
          .toException();
    }
    return text;
  }
}
