package dev.waypost.internal.template;

/** A value costs too much to check. The message is safe to send to the client. */
public final class CostlyValueException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** Makes one without a stack trace, since clients can provoke it at will. */
  public CostlyValueException(String message) {
    super(message, null, false, false);
  }
}
