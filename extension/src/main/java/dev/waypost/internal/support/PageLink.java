package dev.waypost.internal.support;

import java.net.URI;

/** A value of {@code Link} that leads to the request's own path with another query. */
public record PageLink(URI target, String relation) {
  /** The same link, for code that knows more of the root than a {@code UriInfo} tells. */
  public PageLink under(PublicRoot root) {
    return new PageLink(root.withQuery(target.getRawQuery()), relation);
  }

  @Override
  public String toString() {
    return "<" + target.toASCIIString() + ">; rel=\"" + relation + "\"";
  }
}
