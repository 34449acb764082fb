package dev.waypost.internal.openapi;

import dev.waypost.internal.model.Argument;
import dev.waypost.internal.model.Convention;
import dev.waypost.internal.model.RouteEndpoint;
import dev.waypost.internal.routing.Case;
import dev.waypost.internal.routing.Literal;
import dev.waypost.internal.routing.Parameter;
import dev.waypost.internal.routing.Part;
import dev.waypost.internal.routing.Segment;
import dev.waypost.internal.routing.Template;
import dev.waypost.internal.routing.VersionRule;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Spells out the paths that reach an endpoint, since a path in OpenAPI has nothing optional. */
final class Urls {
  /** A path, and the versions that the endpoint serves there. */
  record Url(String path, List<String> versions) {}

  private final RouteEndpoint endpoint;
  private final Template template;
  private final List<Convention> conventions;

  Urls(RouteEndpoint endpoint, List<Convention> conventions) {
    this.endpoint = endpoint;
    this.template = endpoint.route();
    this.conventions = conventions;
  }

  /** The fullest comes first. */
  List<Url> all() {
    List<Segment> segments = endpoint.segments();
    List<Url> urls = new ArrayList<>();
    for (int count = segments.size(); ; count--) {
      for (List<Part> parts : forms(segments.subList(0, count))) {
        if (reaches(parts)) {
          urls.addAll(versioned(parts));
        }
      }
      if (count == 0 || endpoint.target().locator() || !segments.get(count - 1).omittable()) {
        return urls;
      }
    }
  }

  /** The parts and slashes in a row, with and without each optional extension. */
  private static List<List<Part>> forms(List<Segment> segments) {
    List<List<Part>> forms = List.of(List.of());
    for (Segment segment : segments) {
      List<Part> parts = segment.parts();
      List<List<Part>> longer = new ArrayList<>();
      for (List<Part> start : forms) {
        longer.add(append(start, parts));
        if (parts.size() > 2
            && parts.get(parts.size() - 1) instanceof Parameter last
            && last.optional()) {
          longer.add(append(start, parts.subList(0, parts.size() - 2)));
        }
      }
      forms = longer;
    }
    return forms;
  }

  private static List<Part> append(List<Part> start, List<Part> segment) {
    return Stream.of(start, List.<Part>of(new Literal("/")), segment)
        .flatMap(List::stream)
        .toList();
  }

  /** Whether a path of these parts has what the endpoint needs, and nothing that it refuses. */
  private boolean reaches(List<Part> parts) {
    @Nullable String[] values = new String[template.names().size()];
    for (int i = 0; i < values.length; i++) {
      String name = template.names().get(i);
      Parameter parameter = i < template.parameters().size() ? template.parameters().get(i) : null;
      if (parameter != null && parts.contains(parameter)) {
        values[i] = endpoint.place().spellings().getOrDefault(Case.fold(name), name);
        if ("".equals(values[i]) || endpoint.place().unused().contains(i)) {
          return false;
        }
      } else {
        values[i] = template.defaults().get(name);
        if (values[i] == null && parameter != null && needs(parameter)) {
          return false;
        }
      }
    }
    return !endpoint.place().convention()
        || conventions.stream()
            .anyMatch(
                convention ->
                    convention.name().equals(endpoint.place().name())
                        && convention.endpoints(values).contains(endpoint));
  }

  private boolean needs(Parameter parameter) {
    if (endpoint.target().locator() && parameter.name().equals(RouteEndpoint.TAIL)) {
      return false;
    }
    return (!parameter.optional()
            && parameter.rules().stream().anyMatch(rule -> !rule.name().equals("nonfile")))
        || endpoint.required().stream().anyMatch(value -> Case.same(value.key(), parameter.name()))
        || endpoint.plan().resolvers().stream()
            .filter(resolver -> Case.same(resolver.key(), parameter.name()))
            .anyMatch(
                resolver ->
                    endpoint.target().arguments().stream()
                        .anyMatch(
                            value ->
                                value.source() == Argument.Source.RESOLVED
                                    && !value.optional()
                                    && resolver.supplies(value)));
  }

  /** A version in the path is written out, so that each has its own operations and schemas. */
  private List<Url> versioned(List<Part> parts) {
    Map<String, String> fixed = endpoint.place().spellings();
    List<String> versions = endpoint.versions();
    VersionRule versioning = endpoint.versioning();
    if (versioning == null || versioning.source() != VersionRule.Source.PATH) {
      return List.of(new Url(print(parts, fixed), versions));
    }
    String name = versioning.name();
    List<Url> urls = new ArrayList<>();
    for (String version : versions) {
      Map<String, String> all = new HashMap<>(fixed);
      all.put(Case.fold(name), version);
      String path = print(parts, all);
      boolean named = !path.equals(print(parts, fixed));
      String implied =
          template
              .defaults()
              .getOrDefault(
                  name,
                  versioning.defaultsToLatest()
                      ? versions.get(versions.size() - 1)
                      : versioning.defaultVersion().orElse(""));
      if (named || Case.same(version, implied)) {
        urls.add(new Url(path, List.of(version)));
      }
    }
    return urls;
  }

  private static String print(List<Part> parts, Map<String, String> fixed) {
    StringBuilder path = new StringBuilder();
    for (Part part : parts) {
      if (part instanceof Parameter parameter) {
        String value = fixed.get(Case.fold(parameter.name()));
        path.append(value == null ? "{" + parameter.name() + "}" : escape(value));
      } else {
        path.append(escape(((Literal) part).text()));
      }
    }
    return path.isEmpty() ? "/" : path.toString();
  }

  private static String escape(String literal) {
    String text = literal;
    for (char special : "%{}?#; ".toCharArray()) {
      text = text.replace(String.valueOf(special), "%%%02X".formatted((int) special));
    }
    return text;
  }
}
