package dev.waypost.internal.openapi;

import dev.waypost.internal.endpoint.ConventionTarget;
import dev.waypost.internal.endpoint.MethodArgument;
import dev.waypost.internal.endpoint.RouteEndpoint;
import dev.waypost.internal.endpoint.VersionPolicy;
import dev.waypost.internal.template.CaseFolding;
import dev.waypost.internal.template.LiteralPart;
import dev.waypost.internal.template.ParameterPart;
import dev.waypost.internal.template.ParsedTemplate;
import dev.waypost.internal.template.TemplatePart;
import dev.waypost.internal.template.TemplateSegment;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Spells out the paths that reach an endpoint, since a path in OpenAPI has nothing optional. */
final class PathEnumerator {
  /** A path, and the versions that the endpoint serves there. */
  record Url(String path, List<String> versions) {}

  private final RouteEndpoint endpoint;
  private final ParsedTemplate template;
  private final List<ConventionTarget> conventions;

  PathEnumerator(RouteEndpoint endpoint, List<ConventionTarget> conventions) {
    this.endpoint = endpoint;
    this.template = endpoint.route();
    this.conventions = conventions;
  }

  /** The fullest comes first. */
  List<Url> all() {
    List<TemplateSegment> segments = endpoint.segments();
    List<Url> urls = new ArrayList<>();
    for (int count = segments.size(); ; count--) {
      for (List<TemplatePart> parts : forms(segments.subList(0, count))) {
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
  private static List<List<TemplatePart>> forms(List<TemplateSegment> segments) {
    List<List<TemplatePart>> forms = List.of(List.of());
    for (TemplateSegment segment : segments) {
      List<List<TemplatePart>> longer = new ArrayList<>();
      for (List<TemplatePart> start : forms) {
        longer.add(append(start, segment.parts()));
        if (segment.hasOptionalEnd()) {
          longer.add(append(start, segment.withoutOptionalEnd().parts()));
        }
      }
      forms = longer;
    }
    return forms;
  }

  private static List<TemplatePart> append(List<TemplatePart> start, List<TemplatePart> segment) {
    return Stream.of(start, List.<TemplatePart>of(new LiteralPart("/")), segment)
        .flatMap(List::stream)
        .toList();
  }

  /** Whether a path of these parts has what the endpoint needs, and nothing that it refuses. */
  private boolean reaches(List<TemplatePart> parts) {
    @Nullable String[] values = new String[template.names().size()];
    for (int i = 0; i < values.length; i++) {
      String name = template.names().get(i);
      ParameterPart parameter =
          i < template.parameters().size() ? template.parameters().get(i) : null;
      if (parameter != null && parts.contains(parameter)) {
        values[i] = endpoint.place().spellings().getOrDefault(CaseFolding.fold(name), name);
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

  private boolean needs(ParameterPart parameter) {
    if (endpoint.target().locator() && parameter.name().equals(RouteEndpoint.TAIL)) {
      return false;
    }
    return (!parameter.optional()
            && parameter.rules().stream().anyMatch(rule -> !rule.name().equals("nonfile")))
        || endpoint.required().stream()
            .anyMatch(value -> CaseFolding.same(value.key(), parameter.name()))
        || endpoint.plan().resolvers().stream()
            .filter(resolver -> CaseFolding.same(resolver.key(), parameter.name()))
            .anyMatch(
                resolver ->
                    endpoint.target().arguments().stream()
                        .anyMatch(
                            value ->
                                value.source() == MethodArgument.Source.RESOLVED
                                    && !value.optional()
                                    && resolver.supplies(value)));
  }

  /** A version in the path is written out, so that each has its own operations and schemas. */
  private List<Url> versioned(List<TemplatePart> parts) {
    Map<String, String> fixed = endpoint.place().spellings();
    List<String> versions = endpoint.versions();
    VersionPolicy versioning = endpoint.versioning();
    if (versioning == null || !versioning.location().equals(VersionPolicy.PATH)) {
      return List.of(new Url(print(parts, fixed), versions));
    }
    String name = versioning.name();
    List<Url> urls = new ArrayList<>();
    for (String version : versions) {
      Map<String, String> all = new HashMap<>(fixed);
      all.put(CaseFolding.fold(name), version);
      String path = print(parts, all);
      boolean named = !path.equals(print(parts, fixed));
      String implied =
          template.defaults().getOrDefault(name, versioning.defaultVersion().orElse(""));
      if (named || CaseFolding.same(version, implied)) {
        urls.add(new Url(path, List.of(version)));
      }
    }
    return urls;
  }

  private static String print(List<TemplatePart> parts, Map<String, String> fixed) {
    StringBuilder path = new StringBuilder();
    for (TemplatePart part : parts) {
      if (part instanceof ParameterPart parameter) {
        String value = fixed.get(CaseFolding.fold(parameter.name()));
        path.append(value == null ? "{" + parameter.name() + "}" : escape(value));
      } else {
        path.append(escape(((LiteralPart) part).text()));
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
