package dev.waypost.security;

import java.net.URI;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The settings of an {@link OpenIdConnectScheme} that concern the browser's way and its cookie. */
record OpenIdSettings(
    List<String> scopes,
    List<String> claims,
    String callback,
    Map<String, String> parameters,
    @Nullable SignOutEndpoint signOut) {

  static final OpenIdSettings DEFAULT =
      new OpenIdSettings(
          List.of("profile", "email"),
          List.of("name", "email", "email_verified"),
          "/signin-oidc",
          Map.of(),
          null);

  private static final Set<String> FLOW_PARAMETERS =
      Set.of(
          "client_id",
          "code_challenge",
          "code_challenge_method",
          "nonce",
          "redirect_uri",
          "response_mode",
          "response_type",
          "scope",
          "state");

  /** A provider's own way to sign out, with the query parameter that says where to go next. */
  record SignOutEndpoint(URI address, String returnParameter) {}

  OpenIdSettings withScopes(String... names) {
    List<String> checked = List.of(names);
    checked.forEach(scope -> SchemeSettings.text(scope, "scope"));
    return new OpenIdSettings(checked, claims, callback, parameters, signOut);
  }

  OpenIdSettings withClaims(String... names) {
    return new OpenIdSettings(scopes, List.of(names), callback, parameters, signOut);
  }

  OpenIdSettings withCallback(String path) {
    return new OpenIdSettings(
        scopes, claims, SchemeSettings.path(path, "callback"), parameters, signOut);
  }

  OpenIdSettings withParameter(String name, String value) {
    if (FLOW_PARAMETERS.contains(SchemeSettings.text(name, "parameter's name"))) {
      throw new IllegalArgumentException("The parameter `" + name + "` is the scheme's to set.");
    }
    Map<String, String> all = new HashMap<>(parameters);
    all.put(name, SchemeSettings.text(value, "value of " + name));
    return new OpenIdSettings(scopes, claims, callback, Map.copyOf(all), signOut);
  }

  OpenIdSettings withSignOut(URI address, String returnParameter) {
    SignOutEndpoint endpoint =
        new SignOutEndpoint(address, SchemeSettings.text(returnParameter, "return parameter"));
    return new OpenIdSettings(scopes, claims, callback, parameters, endpoint);
  }
}
