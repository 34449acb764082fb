package dev.waypost;

/**
 * What a path gets whose literals are in another letter case than its route's.
 *
 * <pre>{@code
 * app.letterCase(LetterCase.REDIRECT);   // /ORDERS/5 answers 308 with /orders/5
 * }</pre>
 *
 * <p>The canonical spelling has literals and actions as declared, and controllers and areas in
 * lower case. Route values always keep their case.
 */
public enum LetterCase {
  /** It matches. The default, unless the WAR has a {@code security-constraint}. */
  IGNORE,
  /** It does not match. */
  EXACT,
  /** A 308 to the canonical spelling. The default in a WAR with a {@code security-constraint}. */
  REDIRECT
}
