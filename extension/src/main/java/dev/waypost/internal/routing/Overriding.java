package dev.waypost.internal.routing;

/**
 * A header's value, put on an exchange on the way in, that replaces the response's own. It stands
 * here for the same reason as {@link PublicRoot}.
 */
public record Overriding(String value) {
  @Override
  public String toString() {
    return value;
  }
}
