package dev.waypost.internal.support;

import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Passes the application's exceptions on as they are. */
public final class Exceptions {
  /** What futures, reflection and containers put around an exception. A host may lack some. */
  private static final Set<String> WRAPPERS =
      Set.of(
          "java.util.concurrent.CompletionException",
          "java.util.concurrent.ExecutionException",
          "java.lang.reflect.InvocationTargetException",
          "java.lang.reflect.UndeclaredThrowableException",
          "jakarta.ejb.EJBException",
          "jakarta.enterprise.event.ObserverException",
          "jakarta.transaction.RollbackException",
          "jakarta.transaction.TransactionalException");

  private Exceptions() {}

  /**
   * Throws even a checked exception, so that mappers and middleware see the original. Never
   * returns.
   */
  @SuppressWarnings("unchecked") // The cast is erased, which is the point.
  public static <T extends Throwable> RuntimeException rethrow(Throwable failure) throws T {
    throw (T) failure;
  }

  /** Whether exceptions of a class do no more than carry their cause. */
  public static boolean isWrapper(@Nullable Class<?> type) {
    return type != null && (WRAPPERS.contains(type.getName()) || isWrapper(type.getSuperclass()));
  }

  /** The exception that the application threw, out of any wrappers. */
  public static Throwable unwrap(Throwable failure) {
    Throwable cause = failure.getCause();
    return cause != null && isWrapper(failure.getClass()) ? unwrap(cause) : failure;
  }
}
