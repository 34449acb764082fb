package dev.waypost.rest;

import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.UriInfo;
import java.net.URI;
import java.util.Locale;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;

/**
 * The part of a list that a request asks for; {@link Paging} reads it.
 *
 * <pre>{@code
 * return page.response(query.setFirstResult(page.skip()).setMaxResults(page.take()).getResultList(), total);
 * }</pre>
 */
public final class Page {
  private static final Set<String> OWN_NAMES = Set.of("page", "pagesize", "skip", "take");

  private final String linkStart;
  private final boolean numbered;
  private final int skip;
  private final int take;

  Page(UriInfo uri, boolean numbered, int skip, int take) {
    this.linkStart =
        QueryValues.pairs(uri).stream()
            .filter(pair -> !OWN_NAMES.contains(QueryValues.name(pair).toLowerCase(Locale.ROOT)))
            .map(pair -> pair + "&")
            .collect(Collectors.joining("", uri.getAbsolutePath() + "?", ""));
    this.numbered = numbered;
    this.skip = skip;
    this.take = take;
  }

  /** How many items come before this page. */
  public int skip() {
    return skip;
  }

  /** How many items it holds at most. */
  public int take() {
    return take;
  }

  /**
   * A 200 answer with {@code X-Total-Count}, and {@code Link} to the first, previous, next and last
   * pages. The links keep the rest of the query.
   *
   * @param items this page's items; for XML, in a {@link jakarta.ws.rs.core.GenericEntity}
   * @param total the number of items on all pages
   */
  public Response response(Object items, long total) {
    if (total < 0) {
      throw new IllegalArgumentException("A total cannot be negative, as " + total + " is.");
    }
    // Following next from here must arrive at last, also when skip is no multiple of take.
    long phase = skip % take;
    long last = total <= phase ? 0 : phase + (total - 1 - phase) / take * take;
    StringJoiner links = new StringJoiner(", ").add(link(0, "first"));
    if (skip > 0) {
      links.add(link(Math.min(Math.max(0, skip - take), last), "prev"));
    }
    if (skip < last) {
      links.add(link((long) skip + take, "next"));
    }
    links.add(link(last, "last"));
    return Response.ok(items)
        .header("X-Total-Count", total)
        .header(HttpHeaders.LINK, links.toString())
        .build();
  }

  private String link(long offset, String relation) {
    String query =
        numbered
            ? "page=" + (offset / take + 1) + "&pageSize=" + take
            : "skip=" + offset + "&take=" + take;
    return "<" + URI.create(linkStart + query).toASCIIString() + ">; rel=\"" + relation + "\"";
  }
}
