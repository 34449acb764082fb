package dev.waypost.internal.template;

import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/** Matches a whole value against an expression, and gives up before a client can stall a thread. */
final class RegexCheck implements ValueCheck {
  /** Over a hundred reads for each character of the longest path. */
  private static final int MAX_STEPS = 1_000_000;

  private static final String TOO_COSTLY =
      "A value takes too many steps to check against its route's pattern.";

  private final Pattern pattern;

  RegexCheck(String expression) {
    try {
      pattern = Pattern.compile(expression);
    } catch (PatternSyntaxException e) {
      throw new IllegalArgumentException("Correct the expression: " + e.getDescription() + ".", e);
    }
  }

  @Override
  public boolean accepts(String value) {
    try {
      return pattern.matcher(new Metered(value)).matches();
    } catch (StackOverflowError e) {
      // java.util.regex recurses once for each repetition of a group such as (a|b)*.
      throw new CostlyValueException(TOO_COSTLY);
    }
  }

  /** Counts each character that the matcher reads as a step. */
  private static final class Metered implements CharSequence {
    private final String text;
    private int steps;

    Metered(String text) {
      this.text = text;
    }

    @Override
    public char charAt(int index) {
      if (++steps > MAX_STEPS) {
        throw new CostlyValueException(TOO_COSTLY);
      }
      return text.charAt(index);
    }

    @Override
    public int length() {
      return text.length();
    }

    @Override
    public CharSequence subSequence(int start, int end) {
      return text.subSequence(start, end);
    }

    @Override
    public String toString() {
      return text;
    }
  }
}
