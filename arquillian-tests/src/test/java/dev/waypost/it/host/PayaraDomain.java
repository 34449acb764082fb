package dev.waypost.it.host;

/** Starts a new domain of full Payara Server, installed where {@code payara.home} says. */
final class PayaraDomain {
  private PayaraDomain() {}

  static Server start() throws Exception {
    throw new UnsupportedOperationException();
  }
}
