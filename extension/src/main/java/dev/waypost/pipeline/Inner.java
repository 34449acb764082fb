package dev.waypost.pipeline;

/**
 * The rest of a request, as one {@link Around} sees it.
 *
 * <pre>{@code
 * try {
 *   inner.run();
 * } catch (IOException outage) {
 *   exchange.respond(Problem.of(503, "The store is down.").toResponse());
 * }
 * }</pre>
 */
@FunctionalInterface
public interface Inner {
  /**
   * Runs everything further in on this thread, and returns when the response is ready and not yet
   * written. A mapped exception is a response like any other.
   *
   * <p>It does not wait for an asynchronous result, but returns when the method has. {@link
   * Exchange#hasResponse} is then false, and the response is not this middleware's to read or
   * replace. What it adds to {@link Exchange#responseHeaders}, or throws, counts if the result has
   * not come yet, and is logged otherwise.
   *
   * @throws Exception what no exception mapper took
   * @throws IllegalStateException on a second call, after {@link Exchange#respond}, or on another
   *     thread than the request's
   */
  void run() throws Exception;
}
