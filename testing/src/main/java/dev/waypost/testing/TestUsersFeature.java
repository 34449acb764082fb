package dev.waypost.testing;

import dev.waypost.internal.authorization.SchemeDecorator;
import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Identity;
import dev.waypost.security.AuthenticationScheme;
import jakarta.ws.rs.Priorities;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerRequestFilter;
import jakarta.ws.rs.core.Feature;
import jakarta.ws.rs.core.FeatureContext;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.SecurityContext;
import java.security.Principal;
import java.util.Map;
import java.util.Optional;
import java.util.logging.Logger;
import org.glassfish.hk2.utilities.binding.AbstractBinder;

/**
 * Makes every scheme of an application believe a {@link TestUser}. Requests without one are
 * authenticated as always, and guards and policies still decide.
 *
 * <pre>{@code
 * new ResourceConfig().register(WaypostFeature.of(new ShopSetup())).register(TestUsersFeature.class);
 * }</pre>
 *
 * <p>With it, anyone can be anyone. So it never loads by itself, and logs a warning when it does.
 */
public final class TestUsersFeature implements Feature {
  /** Makes the feature. */
  public TestUsersFeature() {}

  @Override
  public boolean configure(FeatureContext context) {
    Logger.getLogger("dev.waypost.testing")
        .warning("Test users are on: the header " + TestUser.HEADER + " makes anyone any caller.");
    context.register(new Binder());
    context.register(new AsHostsCaller(), Priorities.AUTHENTICATION);
    return true;
  }

  private static final class Binder extends AbstractBinder {
    @Override
    protected void configure() {
      SchemeDecorator decorator = (name, scheme) -> new Believing(scheme);
      bind(decorator).to(SchemeDecorator.class);
    }
  }

  /** Shows the user to open endpoints too, for which no scheme may be asked. */
  private static final class AsHostsCaller implements ContainerRequestFilter {
    @Override
    public void filter(ContainerRequestContext request) {
      String header = request.getHeaderString(TestUser.HEADER);
      if (header != null) {
        request.setSecurityContext(
            new UserContext(TestUser.read(header), request.getSecurityContext().isSecure()));
      }
    }
  }

  private record UserContext(Identity user, boolean isSecure) implements SecurityContext {
    @Override
    public Principal getUserPrincipal() {
      return user;
    }

    @Override
    public boolean isUserInRole(String role) {
      return user.hasRole(role);
    }

    @Override
    public String getAuthenticationScheme() {
      return TestUser.HEADER;
    }
  }

  private record Believing(AuthenticationScheme real) implements AuthenticationScheme {
    @Override
    public Optional<Identity> authenticate(Exchange exchange) {
      String header = exchange.request().getHeaderString(TestUser.HEADER);
      return header == null ? real.authenticate(exchange) : Optional.of(TestUser.read(header));
    }

    @Override
    public Response challenge(Exchange exchange) {
      return real.challenge(exchange);
    }

    @Override
    public Map<String, String> describe() {
      return real.describe();
    }

    @Override
    public Response forbid(Exchange exchange) {
      return real.forbid(exchange);
    }
  }
}
