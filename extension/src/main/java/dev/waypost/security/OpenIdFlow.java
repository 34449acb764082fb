package dev.waypost.security;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Identity;
import dev.waypost.pipeline.Problem;
import dev.waypost.security.OpenIdProvider.Grant;
import dev.waypost.security.OpenIdSettings.SignOutEndpoint;
import dev.waypost.security.PendingSignIns.Arrival;
import dev.waypost.security.PendingSignIns.Attempt;
import dev.waypost.security.PendingSignIns.Departure;
import dev.waypost.security.PendingSignIns.Intent;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.MultivaluedMap;
import jakarta.ws.rs.core.Response;
import java.net.URI;
import java.net.URLEncoder;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Leads a browser to a provider and back, to sign in and to sign out. Refusals are thrown. */
final class OpenIdFlow {
  private static final Set<String> OUTAGES = Set.of("server_error", "temporarily_unavailable");

  // What the cookie holds beside the caller.
  private static final String VIA = "via";
  private static final String MAPPED_AT = "mappedAt";
  private static final String ID_TOKEN = "idToken";
  private static final String MISSING_ROLES = "missingRoles";

  private final OpenIdClient client;
  private final CookieScheme cookie;
  private final TokenRules rules;
  private final OpenIdSettings settings;
  private final OpenIdProvider provider;
  private final PendingSignIns pending;

  OpenIdFlow(
      OpenIdClient client,
      CookieScheme cookie,
      TokenRules rules,
      OpenIdSettings settings,
      OpenIdProvider provider) {
    this.client = client;
    this.cookie = cookie;
    this.rules = rules;
    this.settings = settings;
    this.provider = provider;
    this.pending = new PendingSignIns(cookie.session(), client.name());
  }

  /** The cookie's caller, if that one signed in through this provider, client and mapping. */
  Optional<Identity> caller(Exchange exchange) {
    // A scheme's callback is its own, so it tells this mapping from another on the same client.
    return cookie.caller(
        exchange,
        stored(exchange)
            .filter(
                content ->
                    rules.mappings().isEmpty()
                        || settings.callback().equals(content.get(MAPPED_AT))));
  }

  void explainForbidden(Exchange exchange) {
    stored(exchange)
        .map(content -> content.get(MISSING_ROLES))
        .ifPresent(missing -> ProviderOutage.warnOfRoles(client.issuer(), missing.toString()));
  }

  Response start(Exchange exchange, Intent intent, boolean retry) {
    Departure departure = pending.begin(exchange, intent, retry);
    URI callback = address(exchange, settings.callback());
    // Not on the exchange: the challenge of an endpoint's second scheme is thrown away.
    return Response.status(Response.Status.FOUND)
        .location(provider.signInAddress(departure, callback, settings.scopes()))
        .header(HttpHeaders.CACHE_CONTROL, "no-store")
        .header(HttpHeaders.SET_COOKIE, departure.cookie())
        .build();
  }

  /** Answers the callback. */
  Response finish(Exchange exchange) {
    MultivaluedMap<String, String> query = exchange.request().getUriInfo().getQueryParameters();
    String error = query.getFirst("error");
    String description = query.getFirst("error_description");
    if (error != null) {
      provider.logRefusal("it answered " + error + " (" + description + ")");
    }
    String state = query.getFirst("state");
    Arrival arrival =
        state == null
            ? new Arrival(Optional.empty(), false, false) // A restart might lose its state too.
            : pending.arrive(exchange, state);
    if (!arrival.live()) {
      return recover(exchange, arrival, "This browser began no such sign-in, or too long ago.");
    }
    if (error != null && "authentication_expired".equals(description)) { // Keycloak's stale tab.
      return recover(exchange, arrival, "The sign-in took too long.");
    }
    Attempt attempt = arrival.attempt().orElseThrow();
    Optional<Grant> grant;
    try {
      grant = provider.redeem(code(query), attempt, address(exchange, settings.callback()));
    } catch (WebApplicationException refusal) {
      pending.end(exchange);
      throw refusal;
    }
    if (grant.isEmpty()) {
      return recover(exchange, arrival, "The sign-in code is used or out of date.");
    }
    pending.end(exchange);
    signIn(exchange, grant.get());
    return BrowserRedirects.redirect(exchange, address(exchange, attempt.intent().returnTo()));
  }

  private String code(MultivaluedMap<String, String> query) {
    if (!provider.answersAs(query.getFirst("iss"))) {
      throw bad("The answer is from another identity provider.");
    }
    String error = query.getFirst("error");
    if (error != null) {
      throw OUTAGES.contains(error)
          ? ProviderOutage.unavailable()
          : Problem.of(403, "The identity provider refused the sign-in.")
              .with("error", error)
              .toException();
    }
    String code = query.getFirst("code");
    if (code == null || code.isBlank()) {
      throw bad("The answer has no code.");
    }
    return code;
  }

  /** After a callback that is stale: sends a signed-in caller on, or else tries once more. */
  private Response recover(Exchange exchange, Arrival arrival, String fault) {
    Intent intent =
        arrival.attempt().map(Attempt::intent).orElse(new Intent("/", settings.parameters()));
    if (caller(exchange).isPresent()) {
      return BrowserRedirects.redirect(exchange, address(exchange, intent.returnTo()));
    }
    if (arrival.mayRestart() && BrowserRedirects.navigates(exchange)) {
      return start(exchange, intent, true);
    }
    throw bad(fault);
  }

  private void signIn(Exchange exchange, Grant grant) {
    boolean complete =
        !rules.needMoreThan(grant.claims())
            && rules.missingRoles(grant.claims()).isEmpty()
            && grant.claims().keySet().containsAll(settings.claims());
    Map<String, Object> claims = complete ? grant.claims() : provider.withUserInfo(grant);
    Map<String, Object> kept = new HashMap<>(claims);
    kept.keySet().retainAll(settings.claims());
    Identity named =
        rules
            .caller(claims)
            .orElseThrow(() -> provider.refused("the ID token has no claim " + rules.nameClaim()));
    Identity caller =
        rules
            .mapped(named, claims, kept)
            .filter(cookie::accepts) // Or the next request would start a sign-in again.
            .orElseThrow(() -> Problem.of(403, "This account may not sign in here.").toException());

    Map<String, Object> content = StoredIdentity.writePacked(caller);
    content.put(VIA, client.name());
    if (!rules.mappings().isEmpty()) {
      content.put(MAPPED_AT, settings.callback());
    }
    rules.missingRoles(claims).ifPresent(missing -> content.put(MISSING_ROLES, missing));
    Map<String, Object> withHint = new HashMap<>(content);
    withHint.put(ID_TOKEN, grant.idToken());
    if (!(settings.signOut() == null && cookie.keep(exchange, withHint, SessionCookie.MAX_BYTES))
        && !cookie.keep(exchange, content, SessionCookie.MAX_BYTES)) {
      provider.logRefusal(
          "%s It is %s, with %d roles. Keep fewer with mapIdentity or keepClaims."
              .formatted(CookieScheme.TOO_LARGE, caller, caller.roles().size()));
      throw Problem.of(403, CookieScheme.TOO_LARGE + " The account has too many roles or claims.")
          .toException();
    }
  }

  Response signOut(Exchange exchange, URI next) {
    cookie.signOut(exchange);
    SignOutEndpoint endpoint = settings.signOut();
    String query = "client_id=" + URLEncoder.encode(client.id(), UTF_8);
    if (endpoint == null) {
      Optional<URI> standard = provider.endSessionEndpoint();
      if (standard.isEmpty()) {
        ProviderOutage.warn(
            client.issuer()
                + " has no end_session_endpoint, so its session outlives this sign-out."
                + " Set signOutEndpoint, or signInParameter(\"prompt\", \"login\").");
        return Response.seeOther(next).build();
      }
      endpoint = new SignOutEndpoint(standard.get(), "post_logout_redirect_uri");
      query +=
          stored(exchange)
              .map(content -> content.get(ID_TOKEN))
              .map(token -> "&id_token_hint=" + URLEncoder.encode(token.toString(), UTF_8))
              .orElse("");
    }
    return Response.seeOther(
            URI.create(
                "%s%s%s&%s=%s"
                    .formatted(
                        endpoint.address(),
                        endpoint.address().getRawQuery() == null ? "?" : "&",
                        query,
                        URLEncoder.encode(endpoint.returnParameter(), UTF_8),
                        URLEncoder.encode(next.toASCIIString(), UTF_8))))
        .build();
  }

  private Optional<Map<String, Object>> stored(Exchange exchange) {
    return cookie
        .session()
        .read(exchange)
        .filter(content -> client.name().equals(content.get(VIA)));
  }

  private static URI address(Exchange exchange, String local) {
    return BrowserRedirects.under(BrowserRedirects.root(exchange), local);
  }

  private static WebApplicationException bad(String detail) {
    return Problem.of(400, detail + " Sign in again.").toException();
  }
}
