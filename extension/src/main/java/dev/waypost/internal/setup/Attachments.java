package dev.waypost.internal.setup;

import dev.waypost.pipeline.ActionFilter;
import dev.waypost.security.Guard;
import java.util.ArrayList;
import java.util.List;

/** What one group, route, class or method attaches to the endpoints inside it. */
public final class Attachments {
  public final List<Guard> guards = new ArrayList<>();
  public final List<Usage> middleware = new ArrayList<>();
  public final List<Component<ActionFilter>> filters = new ArrayList<>();
  public final List<Class<?>> without = new ArrayList<>();
  public boolean anonymous;

  public boolean isEmpty() {
    return guards.isEmpty()
        && middleware.isEmpty()
        && filters.isEmpty()
        && without.isEmpty()
        && !anonymous;
  }
}
