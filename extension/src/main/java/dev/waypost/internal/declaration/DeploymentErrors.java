package dev.waypost.internal.declaration;

import dev.waypost.internal.support.ErrorLog;
import dev.waypost.internal.template.NameSuggestions;
import dev.waypost.internal.template.TemplateSyntaxException;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** Collects an application's mistakes, so that one failed deployment shows them all. */
public final class DeploymentErrors {
  /** The place of a mistake in the setup. */
  public static final String SETUP = "WaypostSetup";

  private final Set<String> errors = new TreeSet<>();
  private final Set<String> warnings = new TreeSet<>();
  private volatile boolean reported;

  /**
   * Notes a mistake. After deployment, when a sub-resource is first seen, it throws instead.
   *
   * @param place a class, a {@link HandlerMethod}, or words
   */
  public void add(Object place, String problem, String fix) {
    String text = format(place, problem, fix);
    if (reported) {
      throw new IllegalStateException(report(List.of(text)));
    }
    errors.add(text);
  }

  public void add(Object place, TemplateSyntaxException fault) {
    add(
        place,
        fault.problem()
            + "\n    "
            + fault.template()
            + "\n    "
            + " ".repeat(fault.position())
            + "^",
        fault.fix());
  }

  public void warn(Object place, String problem, String fix) {
    if (!reported) {
      warnings.add(format(place, problem, fix));
    }
  }

  /** Takes a name for a component of the setup, and notes a mistake if another has it. */
  public void claim(String kind, String name, Set<String> taken) {
    if (!taken.add(name)) {
      add(
          SETUP,
          "The " + kind + " name `" + name + "` is taken.",
          "Give each " + kind + " a name of its own.");
    }
  }

  /** Logs the warnings, and throws if there are mistakes. */
  public void report() {
    reported = true;
    warnings.forEach(ErrorLog.LOGGER::warning);
    if (!errors.isEmpty()) {
      throw new IllegalStateException(report(errors));
    }
  }

  /** The start of a fix for a name that is not known, or nothing. */
  public static String didYouMean(String word, Collection<String> known) {
    return NameSuggestions.closest(word, known)
        .map(near -> "Did you mean `" + near + "`? ")
        .orElse("");
  }

  private static String format(Object place, String problem, String fix) {
    String where = place.toString();
    if (place instanceof Class<?> type) {
      where = type.getName();
    } else if (place instanceof HandlerMethod member) {
      where = member.owner().getName() + where.substring(member.owner().getSimpleName().length());
    }
    return where + "\n" + (problem + "\nFix: " + fix).indent(3).stripTrailing();
  }

  private static String report(Collection<String> texts) {
    StringBuilder report =
        new StringBuilder(
            "Waypost found "
                + texts.size()
                + (texts.size() == 1 ? " mistake" : " mistakes")
                + " in the application.");
    int number = 0;
    for (String text : texts) {
      report.append("\n\n").append(++number).append(". ").append(text);
    }
    return report.toString();
  }
}
