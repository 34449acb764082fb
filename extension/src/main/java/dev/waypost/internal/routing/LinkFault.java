package dev.waypost.internal.routing;

/** Says why a template and some values make no link. */
public final class LinkFault extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** Makes a fault with the whole reason as its message. */
  public LinkFault(String message) {
    super(message);
  }
}
