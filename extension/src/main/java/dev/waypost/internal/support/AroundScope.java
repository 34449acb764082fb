package dev.waypost.internal.support;

/** The {@code around} middleware that is running, any of which may hold a transaction. */
public interface AroundScope {
  /**
   * Runs an action when the outermost has returned, which is before the response is written; or at
   * once, if none is running on this thread.
   */
  void afterwards(Runnable action);
}
