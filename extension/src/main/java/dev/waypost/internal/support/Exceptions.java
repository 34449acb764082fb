package dev.waypost.internal.support;

import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;

/** Passes the application's exceptions on as they are. */
public final class Exceptions {
  private Exceptions() {}

  /**
   * Throws even a checked exception, so that mappers and middleware see the original. Never
   * returns.
   */
  @SuppressWarnings("unchecked") // The cast is erased, which is the point.
  public static <T extends Throwable> RuntimeException rethrow(Throwable failure) throws T {
    throw (T) failure;
  }

  /** The exception inside the wrappers that futures add. */
  public static Throwable unwrap(Throwable failure) {
    Throwable cause = failure.getCause();
    return cause != null
            && (failure instanceof CompletionException || failure instanceof ExecutionException)
        ? unwrap(cause)
        : failure;
  }
}
