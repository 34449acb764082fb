package dev.waypost.internal.support;

/** A header's value, put on an exchange on the way in, that replaces the response's own. */
public record OverridingHeader(String value) {
  @Override
  public String toString() {
    return value;
  }
}
