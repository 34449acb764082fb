package dev.waypost.internal.endpoint;

import dev.waypost.Route;
import dev.waypost.internal.template.CaseFolding;
import dev.waypost.internal.template.ParsedTemplate;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A convention route, with the endpoints that its values choose among.
 *
 * @param controllers by {@link #key}
 */
public record ConventionTarget(
    String name,
    ParsedTemplate template,
    Map<String, Actions> controllers,
    int areaIndex,
    int controllerIndex,
    int actionIndex)
    implements RouteTarget {
  public static final String AREA = "area";
  public static final String CONTROLLER = "controller";
  public static final String ACTION = "action";

  /**
   * One controller's endpoints.
   *
   * @param named by folded action name
   * @param unnamed for a path with no action value
   */
  public record Actions(Map<String, List<RouteEndpoint>> named, List<RouteEndpoint> unnamed) {}

  public ConventionTarget(String name, ParsedTemplate template, Map<String, Actions> controllers) {
    this(
        name,
        template,
        controllers,
        template.indexOf(AREA),
        template.indexOf(CONTROLLER),
        template.indexOf(ACTION));
  }

  /** The order of the route at a position: after every {@code @Route} that is no fallback. */
  public static long order(int position) {
    return Integer.MAX_VALUE + 1L + position;
  }

  /** The order of an attribute route. A fallback comes after every convention route. */
  public static long order(Route route) {
    return route.order() + (route.fallback() ? Long.MAX_VALUE / 2 : 0);
  }

  /** Whether a route value of this name picks the action. */
  public static boolean chooses(String name) {
    return CaseFolding.same(name, AREA)
        || CaseFolding.same(name, CONTROLLER)
        || CaseFolding.same(name, ACTION);
  }

  /** No decoded value holds a NUL, so none can pass for an area and a controller. */
  public static String key(String area, String controller) {
    return CaseFolding.fold(area.isEmpty() ? controller : area + '\0' + controller);
  }

  /** The overloads that a match's values name. */
  public List<RouteEndpoint> endpoints(@Nullable String[] values) {
    Actions actions =
        controllers.get(key(value(values, areaIndex), value(values, controllerIndex)));
    if (actions == null) {
      return List.of();
    }
    String action = value(values, actionIndex);
    return action.isEmpty()
        ? actions.unnamed()
        : actions.named().getOrDefault(CaseFolding.fold(action), List.of());
  }

  private static String value(@Nullable String[] values, int index) {
    String value = index < 0 ? null : values[index];
    return value == null ? "" : value;
  }
}
