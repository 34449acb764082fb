package dev.waypost.internal.model;

import dev.waypost.security.AuthenticationScheme;

/** An authentication scheme under its name. */
public record Scheme(String name, AuthenticationScheme implementation) {
  public static final String CONTAINER = "container";
}
