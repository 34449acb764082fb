package dev.waypost.routing;

import java.util.List;

/**
 * Some routes cannot be told apart by any request, such as {@code GET p/{id}} and {@code GET
 * p/{name}}. The message lists them all.
 */
public final class RouteConflictException extends IllegalStateException {
  private static final long serialVersionUID = 1L;

  RouteConflictException(List<String> conflicts) {
    super(
        "No request can tell these routes apart:\n    "
            + String.join("\n    ", conflicts)
            + "\nRemove one of each, or give it another template, constraint or order.");
  }
}
