package dev.waypost.internal.template;

/** Says why a template and some values make no link. */
public final class ExpansionException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** Makes a fault with the whole reason as its message. */
  public ExpansionException(String message) {
    super(message);
  }
}
