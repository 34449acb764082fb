package dev.waypost.it.host;

/** The host did not accept an application. The message holds what the host said and logged. */
public final class Refused extends RuntimeException {
  private static final long serialVersionUID = 1L;

  Refused(String message, Throwable cause) {
    super(message, cause);
  }
}
