package dev.waypost.routing;

/**
 * A link cannot be built. The message says why, as in: No link to `orders/{id}`: `id` needs a
 * value.
 */
public final class LinkException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  /**
   * Makes one.
   *
   * @param message why there is no link
   */
  public LinkException(String message) {
    super(message);
  }
}
