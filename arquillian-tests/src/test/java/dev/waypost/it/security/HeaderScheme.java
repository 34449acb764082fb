package dev.waypost.it.security;

import dev.waypost.AppBuilder;
import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Identity;
import dev.waypost.security.AuthenticationScheme;
import jakarta.ws.rs.ForbiddenException;
import jakarta.ws.rs.NotAuthorizedException;
import jakarta.ws.rs.ServiceUnavailableException;
import jakarta.ws.rs.core.Response;
import java.util.Arrays;
import java.util.Optional;

/** Believes a header such as {@code X-User: ann admin clerk}: a name, then roles. */
public record HeaderScheme(String name) implements AuthenticationScheme {
  /** Registers the schemes {@code user}, which is the default, and {@code key}. */
  static AppBuilder install(AppBuilder app) {
    return app.scheme("user", new HeaderScheme("User"))
        .scheme("key", new HeaderScheme("Key"))
        .defaultScheme("user");
  }

  static Identity identity(String caller) {
    String[] words = caller.split(" ");
    return Identity.of(words[0], Arrays.copyOfRange(words, 1, words.length));
  }

  @Override
  public Optional<Identity> authenticate(Exchange exchange) {
    String caller = exchange.request().getHeaderString("X-" + name);
    return caller == null
        ? Optional.empty()
        : switch (caller) {
          case "forged" -> throw new NotAuthorizedException(Response.status(401).build());
          case "outage" -> throw new ServiceUnavailableException();
          case "bug" -> throw new IllegalStateException("the scheme's inner detail");
          case "forbidden" -> throw new ForbiddenException();
          case "null" -> null;
          default -> Optional.of(identity(caller));
        };
  }

  @Override
  public Response challenge(Exchange exchange) {
    return Response.status(401).header("WWW-Authenticate", name).build();
  }

  @Override
  public Response forbid(Exchange exchange) {
    return Response.status(403).header("X-Refused-By", name).build();
  }
}
