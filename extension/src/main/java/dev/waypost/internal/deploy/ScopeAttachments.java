package dev.waypost.internal.deploy;

import dev.waypost.internal.declaration.ComponentReference;
import dev.waypost.pipeline.ActionFilter;
import java.util.ArrayList;
import java.util.List;

/** The middleware and action filters of one group, route, class or method. */
final class ScopeAttachments {

  final List<MiddlewareUse> middleware = new ArrayList<>();
  final List<ComponentReference<ActionFilter>> filters = new ArrayList<>();
  final List<Class<?>> without = new ArrayList<>();

  boolean isEmpty() {
    return middleware.isEmpty() && filters.isEmpty() && without.isEmpty();
  }
}
