package dev.waypost.internal.pipeline;

import dev.waypost.internal.support.ErrorLog;
import dev.waypost.internal.support.OverridingHeader;
import dev.waypost.internal.template.CaseFolding;
import jakarta.ws.rs.container.ContainerResponseContext;
import jakarta.ws.rs.core.AbstractMultivaluedMap;
import jakarta.ws.rs.core.MultivaluedMap;
import jakarta.ws.rs.core.Response;
import java.io.Closeable;
import java.io.IOException;
import java.util.AbstractMap;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.logging.Level;
import org.jspecify.annotations.Nullable;

/**
 * One request's response: the headers that wait for it, and the exception that it may stand for.
 */
final class ResponseState {
  /** Headers whose values add up. Of any other, the response's own wins. */
  private static final Set<String> CUMULATIVE =
      Set.of("set-cookie", "vary", "link", "www-authenticate");

  private final RuntimeHost host;
  private final Map<String, List<Object>> early = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  private volatile @Nullable ContainerResponseContext response;

  /** What the next middleware's stage completes with. */
  private @Nullable Throwable failure;

  /** The exception behind the 500, until it is logged or middleware answers in its place. */
  private @Nullable Throwable unlogged;

  /** The latest exception that has led to a response, mapped or not. */
  volatile @Nullable Throwable exception;

  /** The request's thread, while it leaves {@code around}s and another may bring the response. */
  private volatile @Nullable Thread detached;

  /** The headers that it adds meanwhile. */
  private Map<String, List<Object>> late = Map.of();

  private String errorId = "";

  /** What must be put right in the next response that Jersey brings. */
  private @Nullable Consumer<ContainerResponseContext> correction;

  /** The body that tells the client the id. */
  private @Nullable Object details;

  ResponseState(RuntimeHost host) {
    this.host = host;
  }

  @Nullable ContainerResponseContext response() {
    return isDetached() ? null : response;
  }

  boolean isDetached() {
    return Thread.currentThread().equals(detached);
  }

  /** Keeps this thread away from the response, which may be written at any moment. */
  void detach() {
    if (!isDetached()) {
      late = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
      detached = Thread.currentThread();
    }
  }

  void rejoin() {
    if (!isDetached()) {
      return;
    }
    detached = null;
    synchronized (this) {
      if (response == null) {
        late.forEach(
            (name, values) -> early.computeIfAbsent(name, key -> new ArrayList<>()).addAll(values));
      } else if (!late.isEmpty()) {
        ErrorLog.LOGGER.warning(
            "Headers added after inner.run() came too late for an asynchronous result: "
                + late.keySet()
                + ". Add them before it, or with Middleware.after.");
      }
    }
  }

  /** One view for the whole request, so that it can be kept from the way in to the way out. */
  MultivaluedMap<String, Object> headers() {
    return new HeaderView(
        new AbstractMap<>() {
          private Map<String, List<Object>> store() {
            ContainerResponseContext ready = response;
            return isDetached() ? late : ready == null ? early : ready.getHeaders();
          }

          @Override
          public Set<Entry<String, List<Object>>> entrySet() {
            return store().entrySet();
          }

          @Override
          public @Nullable List<Object> get(Object name) {
            return store().get(name);
          }

          @Override
          public boolean containsKey(Object name) {
            return store().containsKey(name);
          }

          @Override
          public @Nullable List<Object> put(String name, List<Object> values) {
            return store().put(name, values);
          }

          @Override
          public @Nullable List<Object> remove(Object name) {
            return store().remove(name);
          }
        });
  }

  /** Mends the response where an action filter's result is not what the method declares. */
  void correct(Consumer<ContainerResponseContext> change) {
    correction =
        ready -> {
          if (ready.getStatus() < 500) {
            change.accept(ready);
          }
        };
  }

  void failedUnmappably(Throwable exception) {
    Response details = failed(exception);
    correction = ready -> ResponseEditor.overlay(ready, details);
  }

  synchronized void arrived(ContainerResponseContext ready) {
    rejoin();
    if (correction != null) {
      correction.accept(ready);
      correction = null;
    }
    response = ready;
    early.forEach(
        (name, values) -> {
          if (values.size() == 1 && values.get(0) instanceof OverridingHeader fixed) {
            ready.getHeaders().putSingle(name, fixed.value());
          } else if (CUMULATIVE.contains(CaseFolding.fold(name))
              || !ready.getHeaders().containsKey(name)) {
            ready.getHeaders().addAll(name, values);
          }
        });
  }

  /** Middleware's answer on the way out, which also deals with any exception. */
  void replace(Response with) {
    ContainerResponseContext ready = Objects.requireNonNull(response);
    Object dropped = ready.getEntity();
    ready.getHeaders().clear();
    ResponseEditor.overlay(ready, with);
    arrived(ready);
    failure = null;
    unlogged = null;
    if (dropped instanceof Closeable stream && dropped != ready.getEntity()) {
      try {
        stream.close();
      } catch (IOException | RuntimeException e) {
        ErrorLog.LOGGER.log(Level.FINE, "Could not close a replaced entity.", e);
      }
    }
  }

  /** Notes an exception that no mapper took, and gives the 500 that stands for it. */
  Response failed(Throwable exception) {
    log();
    this.exception = exception;
    failure = exception;
    unlogged = exception;
    errorId = ErrorLog.newErrorId();
    Response problem = ErrorLog.serverError(errorId).toResponse();
    details = problem.getEntity();
    return problem;
  }

  /** Gives a middleware's exception the treatment that it would have had on the way in. */
  void failedOnWayOut(Throwable exception) {
    this.exception = exception;
    Response mapped;
    Throwable unmapped = exception;
    try {
      mapped = host.mapped(exception);
    } catch (Throwable inMapper) {
      if (inMapper != exception) {
        inMapper.addSuppressed(exception);
      }
      mapped = null;
      unmapped = inMapper;
    }
    if (mapped != null) {
      replace(mapped);
    } else {
      log();
      replace(Response.serverError().build());
      ResponseEditor.overlay(Objects.requireNonNull(response), failed(unmapped));
    }
  }

  @Nullable Throwable failure() {
    return failure;
  }

  /** A middleware has caught the exception. While the answer shows it, it is still logged. */
  void handled() {
    failure = null;
  }

  void log() {
    ContainerResponseContext ready = response;
    if (unlogged != null
        && (ready == null || ready.getStatus() >= 500 || ready.getEntity() == details)) {
      ErrorLog.failure(errorId, "A request failed", unlogged);
    }
    unlogged = null;
  }

  private static final class HeaderView extends AbstractMultivaluedMap<String, Object> {
    private static final long serialVersionUID = 1;

    HeaderView(Map<String, List<Object>> store) {
      super(store);
    }
  }
}
