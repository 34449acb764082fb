package dev.waypost.pipeline;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The call that an {@link ActionFilter} surrounds.
 *
 * <pre>{@code
 * action.setArgument("tenant", action.exchange().request().getHeaderString("X-Tenant"));
 * return action.proceed();
 * }</pre>
 */
public interface ActionContext {
  /** The request's exchange. */
  Exchange exchange();

  /** The endpoint being called. */
  Endpoint endpoint();

  /** The resource, or the container's proxy for it. */
  Object resource();

  /** The arguments by parameter name, in the method's order. */
  Map<String, @Nullable Object> arguments();

  /**
   * Replaces an argument. The new value is not validated.
   *
   * @throws IllegalArgumentException if the method has no such parameter, or one of another type
   */
  void setArgument(String name, @Nullable Object value);

  /** Calls the inner filters and the method, and throws what they throw. Call it again to retry. */
  @Nullable Object proceed() throws Exception;
}
