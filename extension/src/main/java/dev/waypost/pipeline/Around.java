package dev.waypost.pipeline;

import java.util.concurrent.CompletionStage;

/**
 * Middleware that surrounds the rest of a request on its thread, so that one {@code try} block can
 * hold a thread-local, a lock or a transaction for it. Give a lambda to {@link Middleware#around},
 * or write a class for {@link Use} and injection.
 *
 * <pre>{@code
 * public class Tenants implements Around {
 *   public void around(Exchange exchange, Inner inner) throws Exception {
 *     try (var scope = MDC.putCloseable("tenant", tenantOf(exchange))) {
 *       inner.run();
 *     }
 *   }
 * }
 * }</pre>
 */
@FunctionalInterface
public interface Around extends Middleware {
  /**
   * Calls {@link Inner#run} once, or {@link Exchange#respond} in its place.
   *
   * @throws Exception for the exception mappers, and then for outer middleware
   */
  void around(Exchange exchange, Inner inner) throws Exception;

  @Override
  @SuppressWarnings("FunctionalInterfaceMethodChanged") // The two take different parameters.
  default CompletionStage<Void> invoke(Exchange exchange, Next next) {
    return exchange.surround(next, this);
  }
}
