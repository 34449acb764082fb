package dev.waypost.internal.template;

/** A mistake in a template: what is wrong, where, and how to put it right. */
public final class TemplateSyntaxException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final String template;
  private final int position;
  private final String problem;
  private final String fix;

  /** Makes a fault whose caret stands under {@code position}, an index into the template. */
  public TemplateSyntaxException(String template, int position, String problem, String fix) {
    super(problem + "\n    " + template + "\n    " + " ".repeat(position) + "^\n" + fix);
    this.template = template;
    this.position = position;
    this.problem = problem;
    this.fix = fix;
  }

  /** The template as written. */
  public String template() {
    return template;
  }

  /** The index in the template at which the mistake stands. */
  public int position() {
    return position;
  }

  /** What is wrong, as a sentence. */
  public String problem() {
    return problem;
  }

  /** What to do about it, as a sentence. */
  public String fix() {
    return fix;
  }
}
