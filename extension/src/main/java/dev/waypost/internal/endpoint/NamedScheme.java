package dev.waypost.internal.endpoint;

import dev.waypost.security.AuthenticationScheme;

/** An authentication scheme under its name. */
public record NamedScheme(String name, AuthenticationScheme implementation) {
  public static final String CONTAINER = "container";
}
