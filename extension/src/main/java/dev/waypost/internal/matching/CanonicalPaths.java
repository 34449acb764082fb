package dev.waypost.internal.matching;

import dev.waypost.internal.template.ParsedTemplate;
import java.util.Map;

/** The canonical spelling of a matched path. */
final class CanonicalPaths {
  private CanonicalPaths() {}

  static String canonical(RoutingResult.Match match) {
    return match.endpoint().route().canonical(match.path(), match.endpoint().place().spellings());
  }

  /** Whether the literals, and the area, controller and action in the path, have their own case. */
  static boolean exact(RoutingResult.Match match) {
    ParsedTemplate template = match.endpoint().route();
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
