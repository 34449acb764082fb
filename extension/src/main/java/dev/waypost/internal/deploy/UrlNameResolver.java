package dev.waypost.internal.deploy;

import dev.waypost.ActionName;
import dev.waypost.Area;
import dev.waypost.Controller;
import dev.waypost.UrlNames;
import dev.waypost.internal.declaration.DeploymentErrors;
import dev.waypost.internal.declaration.HandlerMethod;
import dev.waypost.internal.endpoint.ConventionTarget;
import dev.waypost.internal.template.CaseFolding;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Gives areas, controllers and actions their names in URLs, and notes those that collide. */
final class UrlNameResolver {
  private static final Pattern SEGMENT = Pattern.compile("(?!\\.+$)[^\\s\\p{Cc}/\\\\{}\\[\\]?]+");
  private static final Pattern INLINE_DEFAULT =
      Pattern.compile("(?i)(\\{(area|controller|action)(?::[^{}=]*)?=)([^{}]*)");

  private final @Nullable UrlNames style;
  private final DeploymentErrors mistakes;

  /** The Java name behind each scope and folded URL name. */
  private final Map<List<?>, String> taken = new HashMap<>();

  /** The URL name for each kind and folded Java name that the style has been applied to. */
  private final Map<List<String>, String> styled = new HashMap<>();

  UrlNameResolver(@Nullable UrlNames style, DeploymentErrors mistakes) {
    this.style = style;
    this.mistakes = mistakes;
  }

  /** Empty for a class in no area. */
  String area(Class<?> type) {
    String name = javaArea(type);
    return style == null || name.isEmpty()
        ? CaseFolding.fold(name)
        : apply(style, ConventionTarget.AREA, "", name, type);
  }

  static String javaArea(Class<?> type) {
    return HandlerMethod.onClass(type, Area.class).map(Area::value).orElse("");
  }

  String controller(Class<?> type) {
    String name = HandlerMethod.controllerName(type);
    boolean written =
        HandlerMethod.onClass(type, Controller.class)
            .filter(own -> !own.value().isEmpty())
            .isPresent();
    return style == null || written
        ? CaseFolding.fold(name)
        : apply(style, ConventionTarget.CONTROLLER, area(type), name, type);
  }

  String action(HandlerMethod member) {
    return style == null || member.onMethod(ActionName.class).isPresent()
        ? member.actionName()
        : apply(style, ConventionTarget.ACTION, member.owner(), member.actionName(), member);
  }

  /**
   * A route's default as a URL has it, if it is one of the Java names that were asked for so far.
   */
  String inDefault(String valueName, String value) {
    return styled.getOrDefault(
        List.of(CaseFolding.fold(valueName), CaseFolding.fold(value)), value);
  }

  /** The same for the defaults inside a template. */
  String inDefaults(String template) {
    return INLINE_DEFAULT
        .matcher(template)
        .replaceAll(
            found ->
                Matcher.quoteReplacement(
                    found.group(1) + inDefault(found.group(2), found.group(3))));
  }

  private String apply(UrlNames names, String kind, Object scope, String name, Object place) {
    String url = Objects.toString(names.of(name), "");
    if (!SEGMENT.matcher(url).matches()) {
      mistakes.add(
          place,
          "urlNames turns `%s` into `%s`, which is no path segment.".formatted(name, url),
          "Return text with no slash, bracket, brace, question mark or space.");
      return name;
    }
    String rival = taken.putIfAbsent(List.of(kind, scope, CaseFolding.fold(url)), name);
    if (rival != null && !CaseFolding.same(rival, name)) {
      mistakes.add(
          place,
          "The %s names `%s` and `%s` are both `%s` in URLs.".formatted(kind, rival, name, url),
          "Rename one of the two.");
    }
    styled.putIfAbsent(List.of(kind, CaseFolding.fold(name)), url);
    return url;
  }
}
