package dev.waypost.rest;

import dev.waypost.Links;
import jakarta.ws.rs.core.Response;
import java.util.Map;

/**
 * Answers that point to a named route.
 *
 * <pre>{@code
 * return Results.createdAtRoute(links, "order", Map.of("id", order.id()), order);
 * }</pre>
 *
 * <p>For a link by method or action, give {@link Links}' result to {@link Response#created} or
 * {@link Response#seeOther}.
 */
public final class Results {
  private Results() {}

  /** 201, with the new resource as the entity and its address in {@code Location}. */
  public static Response createdAtRoute(
      Links links, String routeName, Map<String, ?> values, Object entity) {
    return Response.created(links.to(routeName, values)).entity(entity).build();
  }

  /** 303, which the client follows with a GET, as after a form post. */
  public static Response redirectToRoute(Links links, String routeName, Map<String, ?> values) {
    return Response.seeOther(links.to(routeName, values)).build();
  }
}
