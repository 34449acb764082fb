package dev.waypost.rest;

import dev.waypost.internal.support.PageLink;
import dev.waypost.pipeline.Problem;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.UriInfo;
import java.net.URI;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The part of a list that a request asks for; {@link Paging} reads it.
 *
 * <pre>{@code
 * return page.response(query.setFirstResult(page.skip()).setMaxResults(page.take()).getResultList(), total);
 * }</pre>
 */
public final class Page {
  private static final Set<String> OWN_NAMES = Set.of("page", "pagesize", "skip", "take");

  /** In characters. By default nginx has 4 KB for all the headers of an answer. */
  private static final int LINKS_BUDGET = 2048;

  private static final int MAX_NEXT_LENGTH = 3072;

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
   * pages. The links keep the rest of the query. If together they would pass 2,048 characters,
   * {@code next} is kept, and then as many of {@code prev}, {@code first} and {@code last} as fit.
   *
   * @param items this page's items; for XML, in a {@link jakarta.ws.rs.core.GenericEntity}
   * @param total the number of items on all pages
   * @throws jakarta.ws.rs.ClientErrorException a 414, if {@code next} alone passes 3,072 characters
   */
  public Response response(Object items, long total) {
    if (total < 0) {
      throw new IllegalArgumentException("A total cannot be negative, as " + total + " is.");
    }
    // Following next from here must arrive at last, also when skip is no multiple of take.
    long phase = skip % take;
    long last = total <= phase ? 0 : phase + (total - 1 - phase) / take * take;
    PageLink next = skip < last ? link((long) skip + take, "next") : null;
    int used = next == null ? 0 : next.toString().length();
    if (used > MAX_NEXT_LENGTH) {
      throw Problem.of(
              414,
              "The link to the next page would pass "
                  + MAX_NEXT_LENGTH
                  + " characters. Shorten the query.")
          .toException();
    }
    PageLink first = link(0, "first");
    PageLink prev = skip > 0 ? link(Math.min(Math.max(0, skip - take), last), "prev") : null;
    PageLink end = link(last, "last");
    List<@Nullable PageLink> links = new ArrayList<>(Arrays.asList(first, prev, next, end));
    for (PageLink link : Arrays.asList(prev, first, end)) {
      used += link == null ? 0 : link.toString().length();
      if (used > LINKS_BUDGET) {
        links.remove(link);
      }
    }
    Response.ResponseBuilder answer = Response.ok(items).header("X-Total-Count", total);
    links.stream().filter(Objects::nonNull).forEach(link -> answer.header(HttpHeaders.LINK, link));
    return answer.build();
  }

  private PageLink link(long offset, String relation) {
    String query =
        numbered
            ? "page=" + (offset / take + 1) + "&pageSize=" + take
            : "skip=" + offset + "&take=" + take;
    return new PageLink(URI.create(linkStart + query), relation);
  }
}
