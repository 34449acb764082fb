package dev.waypost.it.tck;

import dev.waypost.WaypostFeature;
import dev.waypost.pipeline.Middleware;
import jakarta.ws.rs.RuntimeType;
import jakarta.ws.rs.core.FeatureContext;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.logging.Logger;
import org.glassfish.jersey.internal.spi.ForcedAutoDiscoverable;

/**
 * Gives an application a global middleware that does nothing to the exchange. Jersey finds it as a
 * service, since the TCK's applications list their classes.
 */
public abstract class IdleMiddleware implements ForcedAutoDiscoverable {
  /** Logged at an application's first request, as proof that the middleware is in its path. */
  static final String RAN = "The idle middleware ran";

  private final AtomicBoolean ran = new AtomicBoolean();

  abstract Middleware middleware();

  final void enter() {
    if (!ran.getAndSet(true)) {
      Logger.getLogger(IdleMiddleware.class.getName()).info(RAN);
    }
  }

  @Override
  public final void configure(FeatureContext context) {
    if (context.getConfiguration().getRuntimeType() == RuntimeType.SERVER) {
      context.register(WaypostFeature.of(app -> app.use(middleware())));
    }
  }

  public static final class Global extends IdleMiddleware {
    @Override
    Middleware middleware() {
      return (exchange, next) -> {
        enter();
        return next.proceed();
      };
    }
  }

  public static final class Surrounding extends IdleMiddleware {
    @Override
    Middleware middleware() {
      return Middleware.around(
          (exchange, inner) -> {
            enter();
            inner.run();
          });
    }
  }
}
