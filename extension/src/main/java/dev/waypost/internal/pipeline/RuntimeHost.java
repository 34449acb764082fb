package dev.waypost.internal.pipeline;

import dev.waypost.internal.binding.ArgumentBinder;
import dev.waypost.internal.endpoint.EndpointTable;
import dev.waypost.internal.matching.RoutingResult;
import dev.waypost.internal.request.QueryString;
import dev.waypost.internal.resolver.ResolvedValues;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.core.Response;
import java.net.InetAddress;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What a request needs from the JAX-RS runtime beyond the standard API. */
public interface RuntimeHost extends ResolvedValues.ResourceSource {
  EndpointTable table();

  /** What {@code @Context} would inject. */
  <T> T context(Class<T> type);

  Optional<InetAddress> clientAddress();

  /** The plain method that Jersey has matched, with its values, if it has. */
  @Nullable ArgumentBinder matchedPlain(
      ContainerRequestContext request, RoutingResult.@Nullable Match under, QueryString query);

  /** What the application's exception mappers make of an exception, or null if they decline. */
  @Nullable Response mapped(Throwable exception);

  /** Sees to it that {@link RequestPipeline#complete} is called, however the request ends. */
  void watch(DefaultExchange exchange);

  /** The request that this thread is serving, if any. */
  @Nullable DefaultExchange current();

  /** Runs in the current request's scope, or else in a fresh one. */
  <T> T inScope(Supplier<T> work);

  /** Runs as part of a request, whichever thread calls, and even after the request has ended. */
  <T extends @Nullable Object> T inRequest(DefaultExchange exchange, Supplier<T> work);

  /** Whether one instance of a resource class may serve several requests. */
  boolean mayShare(Class<?> resource);

  /** The application's path from the server's root, as far as it is known outside a request. */
  String rootPath();
}
