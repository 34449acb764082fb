package dev.waypost.internal.match;

import dev.waypost.internal.routing.Template;
import java.util.Map;

/** The canonical spelling of a matched path. */
final class Spellings {
  private Spellings() {}

  static String canonical(Outcome.Match match) {
    return match.endpoint().route().canonical(match.path(), match.endpoint().place().spellings());
  }

  /** Whether the literals, and the area, controller and action in the path, have their own case. */
  static boolean exact(Outcome.Match match) {
    Template template = match.endpoint().route();
    for (Map.Entry<String, String> spelling : match.endpoint().place().spellings().entrySet()) {
      int index = template.indexOf(spelling.getKey());
      int segment = index < 0 ? -1 : template.segmentOf(index);
      if (segment >= 0
          && segment < match.path().size()
          && !spelling.getValue().equals(match.values().getOrDefault(spelling.getKey(), ""))) {
        return false;
      }
    }
    return template.exactCase(match.path());
  }
}
