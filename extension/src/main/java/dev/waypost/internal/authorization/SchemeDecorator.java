package dev.waypost.internal.authorization;

import dev.waypost.security.AuthenticationScheme;

/** Wraps every scheme of an application that binds one. The testing module does. */
@FunctionalInterface
public interface SchemeDecorator {
  AuthenticationScheme decorate(String name, AuthenticationScheme scheme);
}
