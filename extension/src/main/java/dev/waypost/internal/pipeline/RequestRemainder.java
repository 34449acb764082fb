package dev.waypost.internal.pipeline;

/**
 * All that the runtime does once a step has returned, up to writing the response. An {@code around}
 * has it done from inside the step instead.
 */
public interface RequestRemainder {
  /**
   * Finishes the step and takes the request to its response, which it announces with {@link
   * RequestPipeline#respondInside}. For an asynchronous result it ends when the method returns.
   */
  void run(DefaultExchange exchange, Runnable restOfStep);

  /** Ends a suspended request with an exception. False if it already has its result. */
  boolean resume(Throwable failure);
}
