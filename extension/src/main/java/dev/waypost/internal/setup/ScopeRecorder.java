package dev.waypost.internal.setup;

import dev.waypost.pipeline.ActionFilter;
import dev.waypost.pipeline.Middleware;
import dev.waypost.security.Guard;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * The calls that groups and convention routes share.
 *
 * @param <S> what they return for chaining
 */
public abstract class ScopeRecorder<S> {
  private final Attachments attachments = new Attachments();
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

  void attach(Usage usage) {
    attachments.middleware.add(usage);
  }

  public final Attachments attachments() {
    return attachments;
  }

  public final S use(Middleware middleware) {
    return change(() -> attach(Usage.of(Component.of(middleware))));
  }

  public final S use(Class<? extends Middleware> middleware) {
    return change(() -> attach(Usage.of(Component.ofClass(middleware))));
  }

  public final S filter(ActionFilter filter) {
    return change(() -> attachments.filters.add(Component.of(filter)));
  }

  public final S filter(Class<? extends ActionFilter> filter) {
    return change(() -> attachments.filters.add(Component.ofClass(filter)));
  }

  public final S without(Class<? extends ActionFilter> filter) {
    return change(() -> attachments.without.add(Objects.requireNonNull(filter)));
  }

  public final S authorize(Guard guard) {
    return change(() -> attachments.guards.add(Objects.requireNonNull(guard)));
  }

  public final S allowAnonymous() {
    return change(() -> attachments.anonymous = true);
  }
}
