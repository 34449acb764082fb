package dev.waypost.security;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.KeySourceException;
import com.nimbusds.jose.proc.BadJOSEException;
import com.nimbusds.jwt.JWT;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import com.nimbusds.oauth2.sdk.AuthorizationCode;
import com.nimbusds.oauth2.sdk.AuthorizationCodeGrant;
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
import com.nimbusds.openid.connect.sdk.validators.IDTokenValidator;
import dev.waypost.pipeline.Problem;
import dev.waypost.security.PendingSignIns.Attempt;
import jakarta.ws.rs.WebApplicationException;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Talks to a provider. Apart from {@link OpenIdConnectScheme}, which must load without Nimbus. */
final class OpenIdProvider {
  private static final Duration DESCRIPTION_KEPT = Duration.ofHours(1);

  private record Discovered(
      OIDCProviderMetadata metadata, IDTokenValidator tokens, Instant until) {}

  private final OpenIdClient client;
  private final TokenRules rules;
  private volatile @Nullable Discovered discovered;
  private volatile Instant leftAloneUntil = Instant.MIN;

  OpenIdProvider(OpenIdClient client, TokenRules rules) {
    this.client = client;
    this.rules = rules;
  }

  URI signInAddress(Attempt attempt, URI callback, List<String> scopes) {
    Scope scope = new Scope("openid");
    scopes.forEach(scope::add);
    return new AuthenticationRequest.Builder(
            ResponseType.CODE, scope, new ClientID(client.id()), callback)
        .endpointURI(discovered().metadata().getAuthorizationEndpointURI())
        .state(new State(attempt.state()))
        .nonce(new Nonce(attempt.nonce()))
        .codeChallenge(new CodeVerifier(attempt.verifier()), CodeChallengeMethod.S256)
        .build()
        .toURI();
  }

  /** Whether a callback's {@code iss} value (RFC 9207), or the lack of one, fits this provider. */
  boolean answersAs(@Nullable String issuer) {
    return issuer == null
        ? !discovered().metadata().supportsAuthorizationResponseIssuerParam()
        : issuer.equals(client.issuer().toString());
  }

  /** Trades a code for an ID token, and gives its verified claims. */
  Map<String, Object> redeem(String code, Attempt attempt, URI callback) {
    Discovered provider = discovered();
    AuthorizationCodeGrant grant =
        new AuthorizationCodeGrant(
            new AuthorizationCode(code), callback, new CodeVerifier(attempt.verifier()));
    JWT token = idToken(provider.metadata(), grant);
    if (!(token instanceof SignedJWT)) {
      throw refused("its answer has no signed ID token");
    }
    try {
      provider.tokens().validate(token, new Nonce(attempt.nonce()));
      return checkedFurther(token.getJWTClaimsSet()).toJSONObject();
    } catch (KeySourceException e) {
      throw ProviderOutage.unavailable();
    } catch (BadJOSEException | JOSEException | java.text.ParseException e) {
      throw refused(e.toString());
    }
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
    ProviderOutage.warn("A sign-in through " + client.issuer() + " was refused: " + reason);
    return Problem.of(403, "The identity provider's ID token is not accepted.").toException();
  }

  private @Nullable JWT idToken(OIDCProviderMetadata metadata, AuthorizationCodeGrant grant) {
    HTTPRequest request =
        new TokenRequest.Builder(metadata.getTokenEndpointURI(), credentials(metadata), grant)
            .build()
            .toHTTPRequest();
    try {
      ProviderCall.Answer answer =
          ProviderCall.post(
              request.getURI(), request.getHeaderMap(), request.getBody(), rules.timeout());
      HTTPResponse response = new HTTPResponse(answer.status());
      response.setHeader("Content-Type", "application/json");
      response.setBody(answer.body());
      if (response.indicatesSuccess()) {
        return OIDCTokenResponse.parse(response).getOIDCTokens().getIDToken();
      }
      String error = TokenErrorResponse.parse(response).getErrorObject().getCode();
      if ("invalid_grant".equals(error)) {
        throw Problem.of(400, "The sign-in code is used or out of date. Sign in again.")
            .toException();
      }
      throw outage("its token endpoint answered " + response.getStatusCode() + " " + error);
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
      OIDCProviderMetadata metadata =
          OIDCProviderMetadata.parse(ProviderCall.get(address, rules.timeout()));
      if (!metadata.getIssuer().getValue().equals(client.issuer().toString())) {
        throw outage("it calls itself " + metadata.getIssuer() + "; the two must be the same");
      }
      SchemeSettings.secure(metadata.getAuthorizationEndpointURI(), "authorization endpoint");
      SchemeSettings.secure(metadata.getTokenEndpointURI(), "token endpoint");
      URI keySet = SchemeSettings.secure(metadata.getJWKSetURI(), "key set");
      IDTokenValidator tokens =
          new IDTokenValidator(
              metadata.getIssuer(),
              new ClientID(client.id()),
              SigningKeys.selector(keySet, rules),
              null);
      tokens.setMaxClockSkew((int) rules.clockSkew().toSeconds());
      return new Discovered(metadata, tokens, Instant.now().plus(DESCRIPTION_KEPT));
    } catch (IOException | ParseException | IllegalArgumentException e) {
      throw outage("reading " + address + " failed: " + e.getMessage());
    }
  }

  private WebApplicationException outage(String reason) {
    ProviderOutage.warn("The identity provider " + client.issuer() + " cannot be used: " + reason);
    return ProviderOutage.unavailable();
  }
}
