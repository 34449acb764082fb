package dev.waypost.internal.read;

import dev.waypost.internal.model.Log;
import dev.waypost.internal.model.Member;
import dev.waypost.internal.routing.Suggestions;
import dev.waypost.internal.routing.TemplateFault;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** Collects an application's mistakes, so that one failed deployment shows them all. */
public final class Mistakes {
  private final Set<String> errors = new TreeSet<>();
  private final Set<String> warnings = new TreeSet<>();
  private volatile boolean reported;

  /**
   * Notes a mistake. After deployment, when a sub-resource is first seen, it throws instead.
   *
   * @param place a class, a {@link Member}, or words
   */
  public void add(Object place, String problem, String fix) {
    String text = format(place, problem, fix);
    if (reported) {
      throw new IllegalStateException(report(List.of(text)));
    }
    errors.add(text);
  }

  public void add(Object place, TemplateFault fault) {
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

  /** Logs the warnings, and throws if there are mistakes. */
  public void report() {
    reported = true;
    warnings.forEach(Log.LOGGER::warning);
    if (!errors.isEmpty()) {
      throw new IllegalStateException(report(errors));
    }
  }

  /** The start of a fix for a name that is not known, or nothing. */
  public static String didYouMean(String word, Collection<String> known) {
    return Suggestions.closest(word, known).map(near -> "Did you mean `" + near + "`? ").orElse("");
  }

  private static String format(Object place, String problem, String fix) {
    String where = place.toString();
    if (place instanceof Class<?> type) {
      where = type.getName();
    } else if (place instanceof Member member) {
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
