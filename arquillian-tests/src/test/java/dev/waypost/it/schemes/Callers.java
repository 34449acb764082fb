package dev.waypost.it.schemes;

import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Identity;
import java.util.TreeSet;

/** Shows, inside an application, who is calling. */
final class Callers {
  private Callers() {}

  /** The name, the sorted roles, and the claim {@code email} if there is one. */
  static String describe(Exchange exchange) {
    Identity caller = exchange.identity().orElseThrow();
    Object email = caller.claims().get("email");
    return caller + " " + new TreeSet<>(caller.roles()) + (email == null ? "" : " " + email);
  }
}
