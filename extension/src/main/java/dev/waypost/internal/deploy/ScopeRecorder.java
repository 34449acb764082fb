package dev.waypost.internal.deploy;

import dev.waypost.internal.declaration.ComponentReference;
import dev.waypost.pipeline.ActionFilter;
import dev.waypost.pipeline.Middleware;
import dev.waypost.security.Guard;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * The calls that groups and convention routes share.
 *
 * @param <S> what they return for chaining
 */
abstract class ScopeRecorder<S> {
  final List<Guard> guards = new ArrayList<>();
  boolean anonymous;

  private final ScopeAttachments attachments = new ScopeAttachments();
  private final AtomicBoolean closed;

  ScopeRecorder(AtomicBoolean closed) {
    this.closed = closed;
  }

  abstract S self();

  final AtomicBoolean closed() {
    return closed;
  }

  /** Makes a change, unless the table has been built and would silently go without it. */
  final S change(Runnable change) {
    if (closed.get()) {
      throw new IllegalStateException(
          "The application has started. Declare everything inside WaypostSetup.configure.");
    }
    change.run();
    return self();
  }

  void attach(MiddlewareUse usage) {
    attachments.middleware.add(usage);
  }

  final ScopeAttachments attachments() {
    return attachments;
  }

  public final S use(Middleware middleware) {
    return change(() -> attach(MiddlewareUse.of(ComponentReference.of(middleware))));
  }

  public final S use(Class<? extends Middleware> middleware) {
    return change(() -> attach(MiddlewareUse.of(ComponentReference.ofClass(middleware))));
  }

  public final S filter(ActionFilter filter) {
    return change(() -> attachments.filters.add(ComponentReference.of(filter)));
  }

  public final S filter(Class<? extends ActionFilter> filter) {
    return change(() -> attachments.filters.add(ComponentReference.ofClass(filter)));
  }

  public final S without(Class<? extends ActionFilter> filter) {
    return change(() -> attachments.without.add(Objects.requireNonNull(filter)));
  }

  public final S authorize(Guard guard) {
    return change(() -> guards.add(Objects.requireNonNull(guard)));
  }

  public final S allowAnonymous() {
    return change(() -> anonymous = true);
  }
}
