package dev.waypost.internal.support;

/** The {@code around} middleware that is running, any of which may hold a transaction. */
public interface AroundScope {
  /**
   * On the way out, runs an action when all middleware is done and the response is not yet written,
   * if an {@code around} is waiting for that response; otherwise at once.
   */
  void afterwards(Runnable action);

  /** Runs an action once this thread has left every {@code around}, with a response or without. */
  default void whenLeft(Runnable action) {
    action.run();
  }
}
