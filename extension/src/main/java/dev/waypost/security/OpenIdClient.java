package dev.waypost.security;

import java.net.URI;
import org.jspecify.annotations.Nullable;

/**
 * The application as a provider has registered it.
 *
 * @param plainHttp whether the provider's addresses may be http on any host
 */
record OpenIdClient(URI issuer, String id, String secret, boolean plainHttp) {
  /** Tells this registration from any other. Cookies hold it, so it must not change. */
  String name() {
    return id + " " + issuer;
  }

  /** One of the provider's addresses, if it is safe to use. */
  URI checked(@Nullable URI address, String what) {
    return SchemeSettings.secure(address, plainHttp, what);
  }

  /** Leaves the secret out. */
  @Override
  public String toString() {
    return id + " at " + issuer;
  }
}
