package dev.waypost.internal.request;

import dev.waypost.When;
import dev.waypost.internal.template.RequestHost;
import dev.waypost.internal.template.RequestPath;
import dev.waypost.pipeline.Identity;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A request that is only a method, a URL and perhaps a caller. */
public final class UrlRequest extends RouteRequest {
  private final @Nullable Identity caller;
  private final When.@Nullable Request current;
  private final boolean link;

  /** The URL is an encoded path from the application's root, with any query and fragment. */
  public UrlRequest(String method, RequestHost host, String url, @Nullable Identity caller) {
    this(method, host, url, caller, null, false);
  }

  /**
   * With the headers of the current request, which is all that a link's follower is likely to send.
   */
  public UrlRequest(
      String method,
      RequestHost host,
      String url,
      @Nullable Identity caller,
      When.@Nullable Request current,
      boolean link) {
    super(method, RequestPath.of(url.split("[?#]", 2)[0], host), queryOf(url.split("#", 2)[0]));
    this.caller = caller;
    this.current = current;
    this.link = link;
  }

  private static QueryString queryOf(String url) {
    int mark = url.indexOf('?');
    return new QueryString(mark < 0 ? null : url.substring(mark + 1));
  }

  /** Whether this is a link being checked. */
  public boolean link() {
    return link;
  }

  @Override
  public List<String> headers(String name) {
    return current == null ? List.of() : current.headers(name);
  }

  @Override
  public Optional<Identity> caller() {
    return Optional.ofNullable(caller);
  }

  @Override
  public Optional<Identity> caller(String scheme) {
    return caller();
  }
}
