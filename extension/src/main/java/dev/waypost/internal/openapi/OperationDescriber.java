package dev.waypost.internal.openapi;

import dev.waypost.internal.endpoint.AbstractEndpoint;
import dev.waypost.internal.endpoint.AccessRule;
import dev.waypost.internal.endpoint.NamedScheme;
import dev.waypost.internal.endpoint.VersionPolicy;
import dev.waypost.internal.template.CaseFolding;
import dev.waypost.internal.template.HostTemplate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Makes one operation of the calls that share a path and a verb. */
final class OperationDescriber {
  private record Overload(
      OperationCall call, List<OperationInput> inputs, OpenApiAnnotations notes) {
    /** The values beyond the path that a request must have. */
    List<OperationInput> needs() {
      return inputs.stream()
          .filter(
              input ->
                  input.required() && !input.inBody() && !input.in().equals(OperationInput.PATH))
          .toList();
    }
  }

  private final OpenApiDocument document;
  private final Set<String> ids;

  OperationDescriber(OpenApiDocument document) {
    this.document = document;
    this.ids = new HashSet<>(document.operationIds());
  }

  /** The path is the document's, whose parameters may have other names than the calls'. */
  Map<String, Object> describe(String path, List<OperationCall> calls) {
    List<String> names = OperationCall.names(path);
    List<Overload> overloads = new ArrayList<>();
    for (OperationCall call : calls) {
      List<OperationInput> inputs = new ArrayList<>(OperationInputFinder.of(call));
      for (int i = 0; i < names.size(); i++) {
        inputs.set(i, inputs.get(i).named(names.get(i)));
      }
      overloads.add(new Overload(call, inputs, OpenApiAnnotations.of(call.endpoint().member())));
    }
    overloads.sort(Comparator.comparingInt(overload -> overload.needs().size()));
    Overload first = overloads.get(0);

    List<String> tags =
        first.notes().all("Tag").stream()
            .map(tag -> OpenApiAnnotations.text(tag, "name"))
            .filter(name -> !name.isEmpty())
            .distinct()
            .toList();
    Map<String, Object> operation =
        JsonMaps.of(
            "tags",
            tags.isEmpty() ? List.of(first.call().endpoint().controller()) : tags,
            "operationId",
            id(first),
            "summary",
            first.notes().text("Operation", "summary"),
            "description",
            description(overloads),
            "parameters",
            parameters(overloads),
            "servers",
            servers(calls),
            "security",
            security(calls));
    operation.values().removeIf(value -> value.equals("") || value.equals(List.of()));
    BodyDescriber bodies = new BodyDescriber(document);
    overloads.forEach(overload -> bodies.add(overload.call(), overload.inputs()));
    bodies.writeTo(operation);
    if (calls.stream().allMatch(OperationCall::deprecated)) {
      operation.put("deprecated", true);
    }
    return operation;
  }

  /** The document's servers, moved to the calls' hosts. None if no call has a host. */
  private List<Map<String, Object>> servers(List<OperationCall> calls) {
    if (calls.stream().allMatch(call -> call.host() == null)) {
      return List.of();
    }
    List<String> roots = document.servers().isEmpty() ? List.of("") : document.servers();
    return calls.stream()
        .flatMap(call -> roots.stream().map(root -> server(root, call.host())))
        .distinct()
        .toList();
  }

  private static Map<String, Object> server(String root, @Nullable HostTemplate host) {
    if (host == null) {
      return JsonMaps.of("url", root.isEmpty() ? "/" : root);
    }
    Map<String, Object> server = JsonMaps.of("url", host.move(root, host.clean()));
    host.labels()
        .names()
        .forEach(
            name -> JsonMaps.child(server, "variables").put(name, JsonMaps.of("default", name)));
    return server;
  }

  /** The alternatives, of which an empty one stands for no caller. None if all calls are open. */
  List<Map<String, Object>> security(List<OperationCall> calls) {
    Set<Map<String, Object>> alternatives = new LinkedHashSet<>();
    for (OperationCall call : calls) {
      AccessRule access = call.endpoint().plan().access();
      if (access.open()) {
        alternatives.add(JsonMaps.of());
      } else {
        access
            .schemes()
            .forEach(scheme -> alternatives.add(JsonMaps.of(define(scheme), List.of())));
      }
    }
    return alternatives.equals(Set.of(Map.of())) ? List.of() : List.copyOf(alternatives);
  }

  private String define(NamedScheme scheme) {
    Map<String, Object> fields = new TreeMap<>(scheme.implementation().describe());
    if (fields.isEmpty()) {
      fields =
          JsonMaps.of(
              "type", "apiKey",
              "in", "header",
              "name", "Authorization",
              "description", "The whole header, in the form that a 401 asks for.");
    }
    String name = scheme.name().replaceAll("[^\\w.-]", "_");
    document.defineScheme(name, fields);
    return name;
  }

  private String id(Overload overload) {
    OperationCall call = overload.call();
    AbstractEndpoint endpoint = call.endpoint();
    String stem = overload.notes().text("Operation", "operationId");
    if (stem.isEmpty()) {
      String controller = endpoint.controller();
      boolean convention = call.route() != null && call.route().place().convention();
      stem =
          endpoint
              .name()
              .filter(name -> !convention)
              .orElse(
                  controller.substring(0, 1).toLowerCase(Locale.ROOT)
                      + controller.substring(1)
                      + capital(endpoint.action()));
    }
    VersionPolicy versioning = call.versioning();
    if (versioning != null && versioning.location().equals(VersionPolicy.PATH)) {
      stem += "V" + call.versions().get(0).replaceAll("\\W", "_");
    }
    String id = stem;
    for (int count = 2; !ids.add(id); count++) {
      id = stem + "_" + count;
    }
    return id;
  }

  private static String capital(String word) {
    return word.isEmpty()
        ? word
        : word.substring(0, 1).toUpperCase(Locale.ROOT) + word.substring(1);
  }

  /** What merging loses: which values go together, and which versions are on the way out. */
  private static String description(List<Overload> overloads) {
    StringJoiner text = new StringJoiner("\n\n");
    text.add(overloads.get(0).notes().text("Operation", "description"));
    if (overloads.size() > 1) {
      text.add("The request selects one of:");
      text.add(
          overloads.stream()
              .map(OperationDescriber::line)
              .distinct()
              .collect(Collectors.joining("\n")));
    }
    Set<String> retiring = new TreeSet<>();
    for (Overload overload : overloads) {
      VersionPolicy versioning = overload.call().versioning();
      for (String version : overload.call().versions()) {
        Map<String, String> headers =
            versioning == null ? Map.of() : versioning.deprecationHeaders(version);
        if (!headers.isEmpty()) {
          String sunset =
              headers.containsKey("Sunset") ? " and ends on " + headers.get("Sunset") : "";
          retiring.add("Version " + version + " is deprecated" + sunset + ".");
        }
      }
    }
    retiring.forEach(text::add);
    return text.toString().strip();
  }

  private static String line(Overload overload) {
    OperationCall call = overload.call();
    String summary = overload.notes().text("Operation", "summary");
    StringJoiner line = new StringJoiner(", ", "- ", "");
    line.add(summary.isEmpty() ? "`" + call.endpoint().action() + "`" : summary);
    Optional.ofNullable(call.host()).ifPresent(host -> line.add("on `" + host.clean() + "`"));
    if (!call.versions().isEmpty()) {
      line.add("in version " + String.join(" and ", call.versions()));
    }
    overload.needs().forEach(input -> line.add("with `" + input.name() + "`"));
    return line.toString();
  }

  private static List<Map<String, Object>> parameters(List<Overload> overloads) {
    Map<String, List<OperationInput>> byName = new LinkedHashMap<>();
    for (Overload overload : overloads) {
      for (OperationInput input : overload.inputs()) {
        if (!input.inBody()) {
          String key = input.in() + " " + CaseFolding.fold(input.name());
          byName.computeIfAbsent(key, absent -> new ArrayList<>()).add(input);
        }
      }
    }
    List<Map<String, Object>> parameters = new ArrayList<>();
    for (List<OperationInput> same : byName.values()) {
      Map<String, Object> parameter =
          JsonMaps.of("name", same.get(0).name(), "in", same.get(0).in());
      same.stream()
          .map(OperationInput::description)
          .filter(text -> !text.isEmpty())
          .findFirst()
          .ifPresent(text -> parameter.put("description", text));
      parameter.put(
          "required",
          same.size() >= overloads.size() && same.stream().allMatch(OperationInput::required));
      parameter.put("schema", union(same.stream().map(OperationInput::schema).toList()));
      parameters.add(parameter);
    }
    return parameters;
  }

  /** Lists of allowed texts become one list, of which a generator makes one type. */
  private static Map<String, Object> union(List<Map<String, Object>> schemas) {
    Set<Object> allowed = new LinkedHashSet<>();
    for (Map<String, Object> schema : schemas) {
      if (!(schema.get("enum") instanceof List<?> values)
          || !schema.equals(JsonMaps.of("type", "string", "enum", values))) {
        return JsonMaps.anyOf(schemas);
      }
      allowed.addAll(values);
    }
    return JsonMaps.of("type", "string", "enum", List.copyOf(allowed));
  }
}
