package dev.waypost.internal.jersey;

import dev.waypost.internal.pipeline.DefaultExchange;
import dev.waypost.internal.support.OptionalLibraries;
import dev.waypost.pipeline.Problem;
import jakarta.ejb.EJBException;
import jakarta.transaction.TransactionalException;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.FeatureContext;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.ext.ExceptionMapper;
import org.glassfish.jersey.spi.ExceptionMappers;
import org.glassfish.jersey.spi.ExtendedExceptionMapper;
import org.jspecify.annotations.Nullable;

/**
 * Gives a wrapped exception the answer that it would have had by itself. A plain resource keeps the
 * host's answer, unless it throws a {@link Problem} or has middleware around it.
 *
 * @param <E> the wrappers that it is offered
 */
abstract class UnwrappingMapper<E extends Throwable> implements ExtendedExceptionMapper<E> {
  private final JerseyHost host;

  private UnwrappingMapper(JerseyHost host) {
    this.host = host;
  }

  /**
   * Jersey takes the mapper of the nearest type, and then goes by priority. So there is one for
   * each type that another mapper may claim: an application's for everything, and Jersey's for EJB
   * and JTA.
   */
  static void register(FeatureContext context, JerseyHost host) {
    context.register(new UnwrappingMapper<Exception>(host) {}, 1);
    context.register(new UnwrappingMapper<RuntimeException>(host) {}, 1);
    if (OptionalLibraries.isPresent("jakarta.ejb.EJBException")) {
      context.register(new UnwrappingMapper<EJBException>(host) {}, 1);
    }
    if (OptionalLibraries.isPresent("jakarta.transaction.TransactionalException")) {
      context.register(new UnwrappingMapper<TransactionalException>(host) {}, 1);
    }
  }

  @Override
  public boolean isMappable(Throwable exception) {
    Throwable thrown = host.errors().unwrap(exception);
    DefaultExchange exchange = thrown == exception ? null : host.current();
    return exchange != null
        && (exchange.owns(thrown) || exchange.hasMiddleware() || Problem.from(thrown).isPresent())
        && (thrown instanceof WebApplicationException
            || FallbackMapper.isBadHeader(thrown)
            || mapperOf(thrown) != null);
  }

  @Override
  public Response toResponse(Throwable exception) {
    Throwable thrown = host.errors().unwrap(exception);
    ExceptionMapper<Throwable> mapper = mapperOf(thrown);
    if (thrown instanceof WebApplicationException answer
        && (mapper == null || answer.getResponse().hasEntity())) {
      return answer.getResponse();
    }
    return mapper == null ? Response.status(400).build() : mapper.toResponse(thrown);
  }

  private @Nullable ExceptionMapper<Throwable> mapperOf(Throwable thrown) {
    return host.context(ExceptionMappers.class).findMapping(thrown);
  }
}
