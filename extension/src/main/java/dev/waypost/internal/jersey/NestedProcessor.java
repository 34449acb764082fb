package dev.waypost.internal.jersey;

import dev.waypost.internal.pipeline.DefaultExchange;
import dev.waypost.internal.pipeline.RequestPipeline;
import dev.waypost.internal.pipeline.RequestRemainder;
import dev.waypost.internal.support.AroundScope;
import dev.waypost.internal.support.ErrorLog;
import jakarta.ws.rs.NotFoundException;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.container.ContainerRequestFilter;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.ext.ExceptionMapper;
import java.util.Objects;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.logging.Level;
import org.glassfish.jersey.internal.util.collection.Ref;
import org.glassfish.jersey.internal.util.collection.Refs;
import org.glassfish.jersey.message.internal.HeaderValueException;
import org.glassfish.jersey.process.internal.AbstractChainableStage;
import org.glassfish.jersey.process.internal.Stages;
import org.glassfish.jersey.server.ContainerRequest;
import org.glassfish.jersey.server.ContainerResponse;
import org.glassfish.jersey.server.internal.process.Endpoint;
import org.glassfish.jersey.server.internal.process.MappableException;
import org.glassfish.jersey.server.internal.process.RequestProcessingContext;
import org.glassfish.jersey.server.model.ResourceMethod;
import org.glassfish.jersey.server.monitoring.RequestEvent;
import org.glassfish.jersey.spi.ExceptionMappers;
import org.jspecify.annotations.Nullable;

/**
 * Does, from inside one of our request filters, what Jersey's {@code ServerRuntime} would do after
 * it: the other filters, routing, the method, exception mapping and the response filters. Jersey
 * then finds the request aborted, and is handed the finished response to write.
 */
final class NestedProcessor implements RequestRemainder {
  private static final String DEFAULT_MAPPER = "org.glassfish.jersey.server.DefaultExceptionMapper";

  private final JerseyHost host;
  private final Class<? extends ContainerRequestFilter> filter;
  private volatile @Nullable RemainingFilters remaining;

  /**
   * A filter's place differs from method to method, so each instance has a processor of its own.
   */
  NestedProcessor(JerseyHost host, Class<? extends ContainerRequestFilter> filter) {
    this.host = host;
    this.filter = filter;
  }

  @Override
  public void run(DefaultExchange exchange, Runnable restOfStep) {
    RequestProcessingContext context = host.processing();
    RequestPipeline pipeline = exchange.pipeline();
    boolean suspended = false;
    try {
      Endpoint endpoint;
      try {
        endpoint = route(context, exchange, restOfStep);
      } finally {
        stopJersey(context.request());
      }
      if (pipeline.ranInside()) {
        return; // An around further in has done it all.
      }
      suspended = endpoint.equals(context.routingContext().getEndpoint()) && suspends(context);
      ContainerResponse response = endpoint.apply(context);
      if (response != null && !suspended) {
        respond(context, pipeline, response);
      }
    } catch (Throwable failure) {
      if (!pipeline.respondInside()) {
        ErrorLog.reported(failure);
        return;
      }
      recover(context, exchange, failure);
      if (suspended) {
        // Jersey waits for a result, and any will do to make it write the one that is prepared.
        exchange
            .context(AroundScope.class)
            .afterwards(() -> context.asyncContext().resume(standIn()));
      }
    }
  }

  @Override
  public boolean resume(Throwable failure) {
    return host.processing().asyncContext().resume(failure);
  }

  /** The rest of the filters and stages, which end in the method or in a filter's answer. */
  private Endpoint route(
      RequestProcessingContext context, DefaultExchange exchange, Runnable restOfStep) {
    RemainingFilters rest = remaining;
    if (rest == null) {
      rest = RemainingFilters.after(filter, host, context);
      remaining = rest;
    }
    ContainerRequest request = context.request();
    try {
      restOfStep.run();
      CompletionWriter.prepare(exchange);
      for (ContainerRequestFilter next : rest.filters()) {
        if (request.getAbortResponse() == null) {
          next.filter(request);
        }
      }
    } catch (Exception e) {
      throw new MappableException(e);
    }
    Response answer = request.getAbortResponse();
    if (answer != null) {
      return ended -> new ContainerResponse(request, answer);
    }
    Ref<Endpoint> endpoint = Refs.emptyRef();
    Stages.process(context, rest.stage().getDefaultNext(), endpoint);
    if (endpoint.get() == null) {
      throw new NotFoundException();
    }
    return endpoint.get();
  }

  /** A request can be aborted only until it has a response. */
  private static void stopJersey(ContainerRequest request) {
    if (request.getAbortResponse() == null) {
      request.abortWith(standIn());
    }
  }

  private static Response standIn() {
    return Response.serverError().build();
  }

  private static boolean suspends(RequestProcessingContext context) {
    ResourceMethod method = context.request().getUriInfo().getMatchedResourceMethod();
    return method != null && (method.isSuspendDeclared() || method.isSse());
  }

  private static void respond(
      RequestProcessingContext context, RequestPipeline pipeline, ContainerResponse response) {
    pipeline.respondInside();
    context.monitoringEventBuilder().setContainerResponse(response);
    context.push(
        new PreparedResponseStage(Stages.process(response, context.createRespondingRoot())));
  }

  private void recover(
      RequestProcessingContext context, DefaultExchange exchange, Throwable failure) {
    context.monitoringEventBuilder().setException(failure, RequestEvent.ExceptionCause.ORIGINAL);
    context.triggerEvent(RequestEvent.Type.ON_EXCEPTION);
    try {
      ContainerResponse response =
          new ContainerResponse(context.request(), map(context, exchange, failure));
      response.setMappedFromException(true);
      context
          .monitoringEventBuilder()
          .setContainerResponse(response)
          .setResponseSuccessfullyMapped(true);
      context.triggerEvent(RequestEvent.Type.EXCEPTION_MAPPING_FINISHED);
      respond(context, exchange.pipeline(), response);
    } catch (Throwable inFilter) {
      ContainerResponse error =
          new ContainerResponse(context.request(), exchange.failed(unmarked(inFilter)));
      exchange.pipeline().unwind(error);
      context.push(new PreparedResponseStage(error));
    }
  }

  /** Asks the exception mappers by Jersey's rules. */
  private Response map(
      RequestProcessingContext context, DefaultExchange exchange, Throwable thrown) {
    Throwable failure = unmarked(thrown);
    boolean mappable = thrown instanceof MappableException;
    while (true) {
      Response own =
          failure instanceof WebApplicationException answer ? answer.getResponse() : null;
      ExceptionMapper<Throwable> mapper =
          (own == null ? mappable : !own.hasEntity())
              ? host.context(ExceptionMappers.class).findMapping(failure)
              : null;
      if (mapper != null && !mapper.getClass().getName().equals(DEFAULT_MAPPER)) {
        return ask(mapper, context, failure);
      }
      if (own != null) {
        context.routingContext().setMappedThrowable(failure);
        return own;
      }
      if (failure instanceof HeaderValueException header
          && header.getContext() == HeaderValueException.Context.INBOUND) {
        return Response.status(Response.Status.BAD_REQUEST).build();
      }
      Throwable cause = failure.getCause();
      if (cause == null
          || !mappable
          || !(failure instanceof CompletionException || failure instanceof ExecutionException)) {
        return exchange.failed(failure);
      }
      failure = cause;
    }
  }

  private static Response ask(
      ExceptionMapper<Throwable> mapper, RequestProcessingContext context, Throwable failure) {
    context.monitoringEventBuilder().setExceptionMapper(mapper);
    context.triggerEvent(RequestEvent.Type.EXCEPTION_MAPPER_FOUND);
    try {
      Response mapped = mapper.toResponse(failure);
      context.routingContext().setMappedThrowable(failure);
      return mapped != null ? mapped : Response.noContent().build();
    } catch (Throwable inMapper) {
      ErrorLog.LOGGER.log(Level.SEVERE, mapper.getClass().getName() + " threw.", inMapper);
      return ErrorLog.reported(failure).toResponse();
    }
  }

  private static Throwable unmarked(Throwable thrown) {
    return thrown instanceof MappableException
        ? Objects.requireNonNullElse(thrown.getCause(), thrown)
        : thrown;
  }

  /** Gives Jersey the response that has been through the filters, in place of the aborting one. */
  private static final class PreparedResponseStage
      extends AbstractChainableStage<ContainerResponse> {
    private @Nullable ContainerResponse prepared;

    PreparedResponseStage(ContainerResponse prepared) {
      this.prepared = prepared;
    }

    @Override
    public Continuation<ContainerResponse> apply(ContainerResponse response) {
      ContainerResponse ready = prepared;
      prepared = null;
      // If writing fails, Jersey brings a second response, which takes the usual way.
      return ready == null || response.isMappedFromException()
          ? Continuation.of(response, getDefaultNext())
          : Continuation.of(ready);
    }
  }
}
