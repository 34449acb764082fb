package dev.waypost.it.schemes;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.util.JSONObjectUtils;
import com.nimbusds.oauth2.sdk.util.URLUtils;
import java.net.URI;
import java.net.URLEncoder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** An OpenID provider under one path of an {@link Issuer}, whose user is whoever a test says. */
final class MockProvider {
  final String name;
  private final Issuer server;
  private final String path;

  /** The last ID token that was issued. */
  String idToken;

  /**
   * Publishes the provider's description.
   *
   * @param path that of the issuer's name, which may end in a slash
   * @param keys the key set's path
   * @param extras more members of the description, names and values in turn
   */
  MockProvider(Issuer server, String path, String keys, Object... extras) {
    this.server = server;
    this.name = server.address() + path;
    this.path = path.replaceFirst("/$", "");
    Map<String, Object> description = new HashMap<>();
    description.put("issuer", name);
    description.put("authorization_endpoint", at("/authorize"));
    description.put("token_endpoint", at("/token"));
    description.put("userinfo_endpoint", at("/userinfo"));
    description.put("jwks_uri", server.address() + keys);
    description.put("subject_types_supported", List.of("public"));
    description.put("response_types_supported", List.of("code"));
    for (int i = 0; i < extras.length; i += 2) {
      description.put((String) extras[i], extras[i + 1]);
    }
    serve("/.well-known/openid-configuration", 200, description);
    serve("/userinfo", 200, Map.of("sub", "u-17"));
    server.publish(keys, Issuer.KEY);
  }

  String at(String endpoint) {
    return server.address() + path + endpoint;
  }

  void serve(String endpoint, int status, Map<String, ?> json) {
    server.serve(path + endpoint, status, JSONObjectUtils.toJSONString(json));
  }

  /** A token of this issuer, with names and values in turn laid over valid claims. */
  String token(Object... changes) throws JOSEException {
    Map<String, Object> claims = Issuer.claims(changes);
    claims.put("iss", name);
    claims.values().removeIf(value -> value == null);
    return Issuer.signed(Issuer.KEY, Issuer.KEY.getKeyID(), claims);
  }

  /** Signs a user in for an authorization request, and gives the address to send the browser to. */
  String approve(String request, Object... changes) throws JOSEException {
    Map<String, String> asked = query(request);
    Map<String, Object> claims = Issuer.claims(changes);
    claims.replace("iss", Issuer.NAME, name);
    claims.putAll(Map.of("aud", asked.get("client_id"), "nonce", asked.get("nonce")));
    idToken = Issuer.signed(Issuer.KEY, Issuer.KEY.getKeyID(), claims);
    serve(
        "/token", 200, Map.of("access_token", "at-1", "token_type", "Bearer", "id_token", idToken));
    return answer(request, "code=c");
  }

  /** The callback for an authorization request, with this query beside the state. */
  static String answer(String request, String query) {
    Map<String, String> asked = query(request);
    return "%s?%s&state=%s"
        .formatted(asked.get("redirect_uri"), query, URLEncoder.encode(asked.get("state"), UTF_8));
  }

  static Map<String, String> query(String address) {
    Map<String, String> values = new HashMap<>();
    URLUtils.parseParameters(URI.create(address).getRawQuery())
        .forEach((key, all) -> values.put(key, all.get(0)));
    return values;
  }
}
