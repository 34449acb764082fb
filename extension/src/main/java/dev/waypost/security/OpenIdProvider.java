package dev.waypost.security;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.KeySourceException;
import com.nimbusds.jose.proc.BadJOSEException;
import com.nimbusds.jose.util.JSONObjectUtils;
import com.nimbusds.jwt.JWT;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import com.nimbusds.oauth2.sdk.AuthorizationCode;
import com.nimbusds.oauth2.sdk.AuthorizationCodeGrant;
import com.nimbusds.oauth2.sdk.ErrorObject;
import com.nimbusds.oauth2.sdk.ParseException;
import com.nimbusds.oauth2.sdk.ResponseType;
import com.nimbusds.oauth2.sdk.Scope;
import com.nimbusds.oauth2.sdk.TokenErrorResponse;
import com.nimbusds.oauth2.sdk.TokenRequest;
import com.nimbusds.oauth2.sdk.auth.ClientAuthentication;
import com.nimbusds.oauth2.sdk.auth.ClientAuthenticationMethod;
import com.nimbusds.oauth2.sdk.auth.ClientSecretBasic;
import com.nimbusds.oauth2.sdk.auth.ClientSecretPost;
import com.nimbusds.oauth2.sdk.auth.Secret;
import com.nimbusds.oauth2.sdk.http.HTTPRequest;
import com.nimbusds.oauth2.sdk.http.HTTPResponse;
import com.nimbusds.oauth2.sdk.id.ClientID;
import com.nimbusds.oauth2.sdk.id.State;
import com.nimbusds.oauth2.sdk.pkce.CodeChallengeMethod;
import com.nimbusds.oauth2.sdk.pkce.CodeVerifier;
import com.nimbusds.openid.connect.sdk.AuthenticationRequest;
import com.nimbusds.openid.connect.sdk.Nonce;
import com.nimbusds.openid.connect.sdk.OIDCTokenResponse;
import com.nimbusds.openid.connect.sdk.op.OIDCProviderMetadata;
import com.nimbusds.openid.connect.sdk.token.OIDCTokens;
import com.nimbusds.openid.connect.sdk.validators.IDTokenValidator;
import dev.waypost.pipeline.Problem;
import dev.waypost.security.PendingSignIns.Attempt;
import dev.waypost.security.PendingSignIns.Departure;
import jakarta.ws.rs.WebApplicationException;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Talks to a provider. Apart from {@link OpenIdConnectScheme}, which must load without Nimbus. */
final class OpenIdProvider {
  private static final Duration DESCRIPTION_KEPT = Duration.ofHours(1);

  private record Discovered(
      OIDCProviderMetadata metadata, IDTokenValidator tokens, Instant until) {}

  /** A signed-in user: the verified claims, and the tokens that came with them. */
  record Grant(Map<String, Object> claims, String idToken, String accessToken) {}

  private final OpenIdClient client;
  private final TokenRules rules;
  private volatile @Nullable Discovered discovered;
  private volatile Instant leftAloneUntil = Instant.MIN;

  OpenIdProvider(OpenIdClient client, TokenRules rules) {
    this.client = client;
    this.rules = rules;
  }

  URI signInAddress(Departure departure, URI callback, List<String> scopes) {
    Scope scope = new Scope("openid");
    scopes.forEach(scope::add);
    Attempt attempt = departure.attempt();
    AuthenticationRequest.Builder request =
        new AuthenticationRequest.Builder(
                ResponseType.CODE, scope, new ClientID(client.id()), callback)
            .endpointURI(discovered().metadata().getAuthorizationEndpointURI())
            .state(new State(departure.state()))
            .nonce(new Nonce(attempt.nonce()))
            .codeChallenge(new CodeVerifier(attempt.verifier()), CodeChallengeMethod.S256);
    attempt.intent().parameters().forEach(request::customParameter);
    return request.build().toURI();
  }

  /** Where RP-initiated logout starts, if the provider has it. */
  Optional<URI> endSessionEndpoint() {
    try {
      return Optional.ofNullable(discovered().metadata().getEndSessionEndpointURI())
          .map(address -> client.checked(address, "end session endpoint"));
    } catch (IllegalArgumentException e) {
      throw outage(String.valueOf(e.getMessage()));
    }
  }

  /** Whether a callback's {@code iss} value (RFC 9207), or the lack of one, fits this provider. */
  boolean answersAs(@Nullable String issuer) {
    return issuer == null
        ? !discovered().metadata().supportsAuthorizationResponseIssuerParam()
        : issuer.equals(client.issuer().toString());
  }

  /** Trades a code for tokens; empty if the code is used or out of date. */
  Optional<Grant> redeem(String code, Attempt attempt, URI callback) {
    Discovered provider = discovered();
    AuthorizationCodeGrant grant =
        new AuthorizationCodeGrant(
            new AuthorizationCode(code), callback, new CodeVerifier(attempt.verifier()));
    return tokens(provider.metadata(), grant).map(tokens -> verified(provider, tokens, attempt));
  }

  private Grant verified(Discovered provider, OIDCTokens tokens, Attempt attempt) {
    JWT token = tokens.getIDToken();
    if (!(token instanceof SignedJWT)) {
      throw refused("its answer has no signed ID token");
    }
    try {
      provider.tokens().validate(token, new Nonce(attempt.nonce()));
      return new Grant(
          checkedFurther(token.getJWTClaimsSet()).toJSONObject(),
          token.serialize(),
          tokens.getAccessToken().getValue());
    } catch (KeySourceException e) {
      throw ProviderOutage.unavailable();
    } catch (BadJOSEException | JOSEException | java.text.ParseException e) {
      throw refused(e.toString());
    }
  }

  /**
   * The ID token's claims, and those that only UserInfo has (OpenID Connect Core 5.3). An outage
   * there stops the sign-in only if it could change who the caller is.
   */
  Map<String, Object> withUserInfo(Grant grant) {
    URI address = discovered().metadata().getUserInfoEndpointURI();
    Map<String, Object> claims = new HashMap<>();
    try {
      if (address != null) {
        claims.putAll(userInfo(client.checked(address, "UserInfo endpoint"), grant));
      }
    } catch (IOException e) {
      WebApplicationException outage = outage("its UserInfo endpoint failed: " + e.getMessage());
      if (rules.needMoreThan(grant.claims())) {
        throw outage;
      }
    } catch (java.text.ParseException | IllegalArgumentException e) {
      ProviderOutage.warn("UserInfo of " + client.issuer() + " is ignored: " + e.getMessage());
    }
    Object email = grant.claims().get("email");
    if (email != null && !email.equals(claims.get("email"))) {
      claims.remove("email_verified"); // It would vouch for another address than the one kept.
    }
    claims.putAll(grant.claims());
    return claims;
  }

  private Map<String, Object> userInfo(URI address, Grant grant)
      throws IOException, java.text.ParseException {
    Map<String, List<String>> headers =
        Map.of("Authorization", List.of("Bearer " + grant.accessToken()));
    ProviderCall.Answer answer = ProviderCall.confidential(address, headers, null, rules.timeout());
    if (answer.status() >= 500 || answer.status() == 429) {
      throw new IOException("it answered " + answer.status());
    }
    if (answer.status() != 200) {
      throw new IllegalArgumentException("it answered " + answer.status());
    }
    Map<String, Object> claims = JSONObjectUtils.parse(answer.body());
    if (!Objects.equals(claims.get("sub"), grant.claims().get("sub"))) {
      throw new IllegalArgumentException("its `sub` is not that of the ID token");
    }
    return claims;
  }

  /** What OpenID Connect Core 3.1.3.7 and RFC 7519 ask, and Nimbus's validator leaves out. */
  private JWTClaimsSet checkedFurther(JWTClaimsSet claims) {
    Object party = claims.getClaim("azp");
    if (party == null
        ? !claims.getAudience().stream().allMatch(client.id()::equals)
        : !party.equals(client.id())) {
      throw refused("the ID token may have been issued to another client (aud, azp)");
    }
    if (rules.tooEarly(claims.getNotBeforeTime())) {
      throw refused("the ID token is not valid yet");
    }
    return claims;
  }

  /** The operator learns why; the browser only that the token was not accepted. */
  WebApplicationException refused(String reason) {
    logRefusal(reason);
    return Problem.of(403, "The identity provider's ID token is not accepted.").toException();
  }

  void logRefusal(String reason) {
    ProviderOutage.warn("A sign-in through " + client.issuer() + " was refused: " + reason);
  }

  private Optional<OIDCTokens> tokens(OIDCProviderMetadata metadata, AuthorizationCodeGrant grant) {
    HTTPRequest request =
        new TokenRequest.Builder(metadata.getTokenEndpointURI(), credentials(metadata), grant)
            .build()
            .toHTTPRequest();
    try {
      ProviderCall.Answer answer =
          ProviderCall.confidential(
              request.getURI(), request.getHeaderMap(), request.getBody(), rules.timeout());
      HTTPResponse response = new HTTPResponse(answer.status());
      response.setHeader("Content-Type", "application/json");
      response.setBody(answer.body());
      if (response.indicatesSuccess()) {
        return Optional.of(OIDCTokenResponse.parse(response).getOIDCTokens());
      }
      ErrorObject error = TokenErrorResponse.parse(response).getErrorObject();
      String reason =
          "its token endpoint answered %d %s (%s)"
              .formatted(answer.status(), error.getCode(), error.getDescription());
      if (!"invalid_grant".equals(error.getCode())) {
        throw outage(reason);
      }
      logRefusal(reason);
      return Optional.empty();
    } catch (IOException | ParseException e) {
      throw outage("its token endpoint failed: " + e.getMessage());
    }
  }

  private ClientAuthentication credentials(OIDCProviderMetadata metadata) {
    ClientID id = new ClientID(client.id());
    Secret secret = new Secret(client.secret());
    List<ClientAuthenticationMethod> offered = metadata.getTokenEndpointAuthMethods();
    if (offered != null
        && !offered.contains(ClientAuthenticationMethod.CLIENT_SECRET_BASIC)
        && offered.contains(ClientAuthenticationMethod.CLIENT_SECRET_POST)) {
      return new ClientSecretPost(id, secret);
    }
    return new ClientSecretBasic(id, secret);
  }

  /** Takes no lock: requests that race each fetch once, and none queues behind a slow provider. */
  private Discovered discovered() {
    Discovered known = discovered;
    if (known == null || known.until().isBefore(Instant.now())) {
      if (Instant.now().isBefore(leftAloneUntil)) {
        throw ProviderOutage.unavailable();
      }
      try {
        known = discover();
      } catch (WebApplicationException outage) {
        leftAloneUntil = Instant.now().plus(ProviderOutage.PAUSE);
        throw outage;
      }
      discovered = known;
    }
    return known;
  }

  private Discovered discover() {
    URI address = BrowserRedirects.under(client.issuer(), "/.well-known/openid-configuration");
    try {
      String description = ProviderCall.get(address, rules.timeout());
      String name = String.valueOf(JSONObjectUtils.parse(description).get("issuer"));
      if (!SchemeSettings.oneTenant(name).equals(client.issuer().toString())) {
        throw outage("it calls itself " + name + "; the two must be the same");
      }
      OIDCProviderMetadata metadata = OIDCProviderMetadata.parse(description);
      client.checked(metadata.getAuthorizationEndpointURI(), "authorization endpoint");
      client.checked(metadata.getTokenEndpointURI(), "token endpoint");
      URI keySet = client.checked(metadata.getJWKSetURI(), "key set");
      IDTokenValidator tokens =
          new IDTokenValidator(
              metadata.getIssuer(),
              new ClientID(client.id()),
              SigningKeys.selector(keySet, rules),
              null);
      tokens.setMaxClockSkew((int) rules.clockSkew().toSeconds());
      return new Discovered(metadata, tokens, Instant.now().plus(DESCRIPTION_KEPT));
    } catch (IOException | ParseException | java.text.ParseException | IllegalArgumentException e) {
      throw outage("reading " + address + " failed: " + e.getMessage());
    }
  }

  private WebApplicationException outage(String reason) {
    ProviderOutage.warn("The identity provider " + client.issuer() + " cannot be used: " + reason);
    return ProviderOutage.unavailable();
  }
}
