package dev.waypost.rest;

import dev.waypost.pipeline.Problem;
import jakarta.ws.rs.core.UriInfo;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads {@code ?page=2&pageSize=10}, or {@code ?skip=10&take=10}. Instances are immutable.
 *
 * <pre>{@code
 * static final Paging PAGING = Paging.of(20).maxSize(100);
 *
 * public Response list(@Context UriInfo uri) {
 *   Page page = PAGING.read(uri);
 *   return page.response(store.find(page.skip(), page.take()), store.count());
 * }
 * }</pre>
 */
public final class Paging {
  private static final Pattern DIGITS = Pattern.compile("[0-9]{1,18}");

  private final int defaultSize;
  private final int maxSize;

  private Paging(int defaultSize, int maxSize) {
    if (defaultSize < 1 || maxSize < defaultSize) {
      throw new IllegalArgumentException(
          "A page's default size must be from 1 to its largest size, "
              + maxSize
              + ", not "
              + defaultSize
              + ".");
    }
    this.defaultSize = defaultSize;
    this.maxSize = maxSize;
  }

  /** Gives pages of this size unless the request asks for another, up to 100 or this size. */
  public static Paging of(int defaultSize) {
    return new Paging(defaultSize, Math.max(defaultSize, 100));
  }

  /** Sets the largest page. A request for more gets this many. */
  public Paging maxSize(int maxSize) {
    return new Paging(defaultSize, maxSize);
  }

  /**
   * The page that a request asks for. Pages count from 1.
   *
   * @throws jakarta.ws.rs.BadRequestException if a value is malformed, or the two styles are mixed
   */
  public Page read(UriInfo uri) {
    Long page = number(uri, "page", 1);
    Long pageSize = number(uri, "pageSize", 1);
    Long skip = number(uri, "skip", 0);
    Long take = number(uri, "take", 1);
    boolean numbered = skip == null && take == null;
    if (!numbered && (page != null || pageSize != null)) {
      throw Problem.of(400, "Use either page and pageSize, or skip and take.").toException();
    }
    Long asked = numbered ? pageSize : take;
    int size = asked == null ? defaultSize : (int) Math.min(asked, maxSize);
    long position =
        numbered ? Objects.requireNonNullElse(page, 1L) : Objects.requireNonNullElse(skip, 0L);
    long limit = numbered ? Integer.MAX_VALUE / size : Integer.MAX_VALUE - size;
    if (position > limit) {
      throw Problem.of(400, (numbered ? "page" : "skip") + " can be at most " + limit + ".")
          .toException();
    }
    return new Page(uri, numbered, (int) (numbered ? (position - 1) * size : position), size);
  }

  private static @Nullable Long number(UriInfo uri, String name, int least) {
    String text = QueryValues.single(uri, name);
    if (text == null) {
      return null;
    }
    if (!DIGITS.matcher(text).matches() || Long.parseLong(text) < least) {
      throw Problem.of(
              400, name + " must be a whole number from " + least + ", of up to 18 digits.")
          .toException();
    }
    return Long.valueOf(text);
  }
}
