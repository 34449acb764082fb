package dev.waypost.routing;

import dev.waypost.internal.template.TemplateSyntaxException;

/**
 * A template has a mistake. The message shows the place and the fix:
 *
 * <pre>
 * There is no constraint named `itn`; did you mean `int`?
 *     orders/{id:itn}
 *                ^
 * Correct the name, or register the constraint.
 * </pre>
 */
public final class RouteTemplateException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  /** The template as written. */
  private final String template;

  /** Where the caret stands. */
  private final int position;

  RouteTemplateException(TemplateSyntaxException fault) {
    super(fault.getMessage());
    this.template = fault.template();
    this.position = fault.position();
  }

  /** {@return the template as it was written} */
  public String template() {
    return template;
  }

  /** {@return the index in the template at which the mistake stands} */
  public int position() {
    return position;
  }
}
