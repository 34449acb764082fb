package dev.waypost.internal.pipeline;

import dev.waypost.internal.binding.Binder;
import dev.waypost.internal.binding.Query;
import dev.waypost.internal.match.Outcome;
import dev.waypost.internal.model.Argument;
import dev.waypost.internal.model.Table;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.core.Response;
import java.net.InetAddress;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What a request needs from the JAX-RS runtime beyond the standard API. */
public interface Host {
  Table table();

  /** What {@code @Context} would inject. */
  <T> T context(Class<T> type);

  Optional<InetAddress> clientAddress();

  /** The plain method that Jersey has matched, with its values, if it has. */
  @Nullable Binder matchedPlain(
      ContainerRequestContext request, Outcome.@Nullable Match under, Query query);

  /** The current request's instance of a resource class, behind so many locators. */
  Object resource(Class<?> type, int depth);

  /** The value of an argument that JAX-RS supplies, from the current request. */
  @Nullable Object value(Argument argument);

  /** What the application's exception mappers make of an exception, or null if they decline. */
  @Nullable Response mapped(Throwable exception);

  /** Sees to it that {@link Passage#completed} is called, however the request ends. */
  void watch(Passage passage);

  /** The request that this thread is serving, if any. */
  @Nullable Passage current();

  /** Runs in the current request's scope, or else in a fresh one. */
  <T> T inScope(Supplier<T> work);

  /** The application's path from the server's root, as far as it is known outside a request. */
  String rootPath();
}
