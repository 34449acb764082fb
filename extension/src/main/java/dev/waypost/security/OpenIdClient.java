package dev.waypost.security;

import java.net.URI;

/** The application as a provider has registered it. */
record OpenIdClient(URI issuer, String id, String secret) {
  /** Tells this registration from any other. Cookies hold it, so it must not change. */
  String name() {
    return id + " " + issuer;
  }

  /** Leaves the secret out. */
  @Override
  public String toString() {
    return id + " at " + issuer;
  }
}
