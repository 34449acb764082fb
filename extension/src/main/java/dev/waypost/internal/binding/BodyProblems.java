package dev.waypost.internal.binding;

import dev.waypost.pipeline.Problem;
import java.io.IOException;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Says what is wrong with a body, from the exceptions of whichever library read it. Their messages
 * name classes, so only the field and the position are taken from them.
 */
public final class BodyProblems {
  public static final Problem TOO_DEEP =
      Problem.of(400, "The body is nested too deeply, or has a value that is too long.");

  private static final int MOST_STEPS = 20;
  private static final String JACKSON_CHAIN = "(through reference chain: ";
  private static final Pattern JACKSON_STEP =
      Pattern.compile("\\[(?:\"([^\"]{1,100})\"|(\\d+))](?:->|\\))");
  private static final Pattern YASSON_STEP =
      Pattern.compile("Unable to deserialize property '([^']{1,100})'");
  private static final Pattern POSITION =
      Pattern.compile("line(?:: | no=|Number: )(\\d+)[,;] column(?:: | no=|Number: )(\\d+)");
  private static final Pattern SYNTAX =
      Pattern.compile(
          "Json(Parse|EOF|Parsing)Exception|(SAXParse|CharConversion|StreamRead|UnexpectedEndOfInput)Exception");
  private static final Pattern YASSON_MODEL =
      Pattern.compile("Cannot (create instance of a|infer a type)");

  private BodyProblems() {}

  /** Whether the library cannot read the method's type, whatever the client sends. */
  public static boolean blameModel(List<Throwable> causes) {
    return causes.stream()
        .anyMatch(
            cause ->
                kind(cause).equals("InvalidDefinitionException")
                    || (kind(cause).equals("JsonbException")
                        && YASSON_MODEL.matcher(message(cause)).lookingAt()));
  }

  /** Whether a parser complained, as opposed to the application's own reader having failed. */
  public static boolean blameInput(List<Throwable> causes) {
    return causes.stream()
        .anyMatch(
            cause ->
                cause instanceof IOException
                    || cause instanceof IllegalArgumentException
                    || Stream.of("jakarta.json.", "jakarta.xml.bind.Unmarshal", "tools.jackson.")
                        .anyMatch(cause.getClass().getName()::startsWith));
  }

  /** The answer for causes that {@link #blameInput}, outermost first. */
  public static Problem describe(List<Throwable> causes) {
    String where =
        causes.stream()
            .flatMap(cause -> POSITION.matcher(cause.toString()).results())
            .findFirst()
            .map(position -> " at line " + position.group(1) + ", column " + position.group(2))
            .orElse("");
    if (causes.stream().anyMatch(cause -> SYNTAX.matcher(kind(cause)).matches())) {
      return Problem.of(400, "The body is not well-formed" + where + ".");
    }
    if (causes.stream()
        .anyMatch(
            cause ->
                cause instanceof StackOverflowError
                    || kind(cause).equals("StreamConstraintsException")
                    || message(cause).startsWith("Input is too deeply nested"))) {
      return TOO_DEEP;
    }
    String field =
        causes.stream()
            .map(cause -> field(message(cause)))
            .filter(path -> !path.isEmpty())
            .findFirst()
            .orElse("");
    if (field.isEmpty()) {
      return Problem.of(400, "The body is not of the expected form" + where + ".");
    }
    boolean unknown =
        causes.stream().anyMatch(cause -> kind(cause).equals("UnrecognizedPropertyException"));
    String fault = unknown ? "is unknown" : "has a value that does not fit";
    return Problem.of(400, "The body's field `" + field + "` " + fault + ".")
        .with("errors", List.of(ArgumentBinder.error(field, fault)));
  }

  /** Such as {@code lines[0].count}; Yasson gives no index. Empty if the message names no field. */
  private static String field(String message) {
    int chain = message.lastIndexOf(JACKSON_CHAIN);
    Matcher steps =
        chain < 0 ? YASSON_STEP.matcher(message) : JACKSON_STEP.matcher(message.substring(chain));
    StringBuilder path = new StringBuilder();
    for (MatchResult step : steps.results().limit(MOST_STEPS).toList()) {
      path.append(
          step.group(1) == null
              ? "[" + step.group(2) + "]"
              : (path.isEmpty() ? "" : ".") + step.group(1));
    }
    return path.toString();
  }

  private static String kind(Throwable cause) {
    return cause.getClass().getSimpleName();
  }

  private static String message(Throwable cause) {
    return String.valueOf(cause.getMessage());
  }
}
