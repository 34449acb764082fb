package dev.waypost.internal.jersey;

import dev.waypost.internal.endpoint.RouteEndpoint;
import dev.waypost.internal.matching.RoutingResult;
import dev.waypost.internal.template.CaseFolding;
import dev.waypost.internal.template.HostTemplate;
import dev.waypost.internal.template.ParameterPart;
import dev.waypost.internal.template.ParsedTemplate;
import dev.waypost.internal.template.TemplateSegment;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.glassfish.jersey.server.internal.routing.RoutingContext;
import org.glassfish.jersey.uri.UriComponent;
import org.glassfish.jersey.uri.UriTemplate;

/**
 * One of our matches in the form of Jersey's own, from which {@code UriInfo} gets its path
 * parameters.
 */
final class RouteMatchResult implements MatchResult {
  /** An endpoint's template for each set of values that a request has had. */
  static final class Templates {
    private static final Pattern JAX_RS_NAME = Pattern.compile("\\w[\\w.-]*");

    private final RouteEndpoint endpoint;
    private final List<ParameterPart> parameters;
    private final Shown whole;
    private final Map<List<ParameterPart>, Shown> partial = new ConcurrentHashMap<>();

    Templates(RouteEndpoint endpoint) {
      this.endpoint = endpoint;
      this.parameters =
          Stream.of(hostLabels(endpoint.route()), endpoint.segments())
              .flatMap(segments -> TemplateSegment.parameters(segments).stream())
              .filter(
                  parameter ->
                      !endpoint.place().spellings().containsKey(CaseFolding.fold(parameter.name()))
                          && JAX_RS_NAME.matcher(parameter.name()).matches())
              .toList();
      this.whole = shown(parameters);
    }

    private Shown forValues(Map<String, String> values) {
      for (int i = 0; i < parameters.size(); i++) {
        if (!values.containsKey(parameters.get(i).name())) {
          return partial.computeIfAbsent(
              parameters.stream()
                  .filter(parameter -> values.containsKey(parameter.name()))
                  .toList(),
              this::shown);
        }
      }
      return whole;
    }

    private Shown shown(List<ParameterPart> present) {
      String text =
          endpoint.print(
              literal -> UriComponent.encode(literal, UriComponent.Type.PATH_SEGMENT),
              parameter -> present.contains(parameter) ? "{" + parameter.name() + "}" : "");
      HostTemplate host = endpoint.route().host();
      // Jersey takes path parameters from templates alone, so a host with values is part of one.
      return new Shown(
          new UriTemplate(
              host == null || host.labels().names().isEmpty() ? text : "//" + host.clean() + text),
          present);
    }
  }

  private static List<TemplateSegment> hostLabels(ParsedTemplate route) {
    HostTemplate host = route.host();
    return host == null ? List.of() : host.labels().segments();
  }

  private record Shown(UriTemplate template, List<ParameterPart> parameters) {}

  private final RoutingResult.Match match;
  private final Shown shown;

  RouteMatchResult(RoutingResult.Match match, Templates templates) {
    this(match, templates.forValues(match.values()));
  }

  private RouteMatchResult(RoutingResult.Match match, Shown shown) {
    this.match = match;
    this.shown = shown;
  }

  /** The values of one template of a route that passes locators, by the names that it declares. */
  static RouteMatchResult of(RoutingResult.Match match, Map<String, String> names) {
    ParsedTemplate route = match.endpoint().route();
    StringBuilder text = new StringBuilder();
    List<ParameterPart> present = new ArrayList<>();
    names.forEach(
        (declared, inRoute) -> {
          if (match.values().containsKey(inRoute)
              && Templates.JAX_RS_NAME.matcher(declared).matches()) {
            text.append("/{").append(declared).append('}');
            present.add(Objects.requireNonNull(route.parameter(inRoute)));
          }
        });
    return new RouteMatchResult(
        match, new Shown(new UriTemplate(text.isEmpty() ? "/" : text.toString()), present));
  }

  /** Shows the values in {@code UriInfo}. */
  void push(RoutingContext routing) {
    routing.pushMatchResult(this);
    routing.pushTemplates(shown.template(), null);
    routing.pushLeftHandPath();
  }

  /** The values, and last what is left for a sub-resource. */
  @Override
  public int groupCount() {
    return shown.parameters().size() + 1;
  }

  @Override
  public String group(int group) {
    if (group == 0) {
      return withoutMatrix(match.path().raw());
    }
    if (group == groupCount()) {
      return match.endpoint().target().locator()
          ? withoutMatrix(match.path().rawFrom(match.endpoint().segments().size()))
          : "";
    }
    ParameterPart parameter = shown.parameters().get(group - 1);
    String value = Objects.requireNonNull(match.values().get(parameter.name()));
    return isPlain(value)
        ? value
        : UriComponent.encode(
            value, parameter.catchAll() ? UriComponent.Type.PATH : UriComponent.Type.PATH_SEGMENT);
  }

  private static boolean isPlain(String value) {
    for (int i = 0; i < value.length(); i++) {
      char c = value.charAt(i);
      if (c > 'z' || !(Character.isLetterOrDigit(c) || c == '-' || c == '_' || c == '.')) {
        return false;
      }
    }
    return true;
  }

  static String withoutMatrix(String rawPath) {
    return rawPath.indexOf(';') < 0 ? rawPath : rawPath.replaceAll(";[^/]*", "");
  }

  /** Jersey wants positions only to tell which segments a value lies in. */
  @Override
  public int start(int group) {
    if (group == 0) {
      return 0;
    }
    ParsedTemplate template = match.endpoint().route();
    int segment =
        group == groupCount()
            ? match.endpoint().segments().size()
            : template.segmentOf(template.indexOf(shown.parameters().get(group - 1).name()));
    return Math.min(end(), end() - withoutMatrix(match.path().rawFrom(segment)).length() + 1);
  }

  @Override
  public int end(int group) {
    boolean toTheEnd =
        group == 0 || group == groupCount() || shown.parameters().get(group - 1).catchAll();
    int slash = toTheEnd ? -1 : group().indexOf('/', start(group));
    return slash < 0 ? end() : slash;
  }

  @Override
  public int start() {
    return 0;
  }

  @Override
  public int end() {
    return group().length();
  }

  @Override
  public String group() {
    return group(0);
  }
}
