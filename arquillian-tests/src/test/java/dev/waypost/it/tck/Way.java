package dev.waypost.it.tck;

import dev.waypost.it.host.App;
import java.util.Locale;
import org.glassfish.jersey.internal.spi.ForcedAutoDiscoverable;

/** What each of the TCK's WARs gets of Waypost. */
enum Way {
  NONE(null),
  UNUSED(null),
  MIDDLEWARE(IdleMiddleware.Global.class),
  AROUND(IdleMiddleware.Surrounding.class);

  private final Class<? extends IdleMiddleware> middleware;

  Way(Class<? extends IdleMiddleware> middleware) {
    this.middleware = middleware;
  }

  boolean hasMiddleware() {
    return middleware != null;
  }

  App addTo(App war) {
    if (hasMiddleware()) {
      String service = "META-INF/services/" + ForcedAutoDiscoverable.class.getName();
      war.add(IdleMiddleware.class).resource(service, middleware.getName());
    }
    return this == NONE ? war : war.libraries("waypost");
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
