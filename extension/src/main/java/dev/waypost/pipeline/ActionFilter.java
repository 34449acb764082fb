package dev.waypost.pipeline;

import org.jspecify.annotations.Nullable;

/**
 * Runs around the call of a resource method, on the same thread, after binding and validation.
 *
 * <pre>{@code
 * app.filter(action -> {
 *   lock.lock();
 *   try {
 *     return action.proceed();
 *   } finally {
 *     lock.unlock();
 *   }
 * });
 * }</pre>
 */
@FunctionalInterface
public interface ActionFilter {
  /** Returns the result: what {@link ActionContext#proceed} gave, another value, or a response. */
  @Nullable Object around(ActionContext action) throws Exception;
}
