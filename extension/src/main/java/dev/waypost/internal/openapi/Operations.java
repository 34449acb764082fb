package dev.waypost.internal.openapi;

import dev.waypost.internal.model.Access;
import dev.waypost.internal.model.PlannedEndpoint;
import dev.waypost.internal.model.Scheme;
import dev.waypost.internal.routing.Case;
import dev.waypost.internal.routing.VersionRule;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** Makes one operation of the calls that share a path and a verb. */
final class Operations {
  private record Overload(Call call, List<Input> inputs, Notes notes) {
    /** The values beyond the path that a request must have. */
    List<Input> needs() {
      return inputs.stream()
          .filter(input -> input.required() && !input.inBody() && !input.in().equals(Input.PATH))
          .toList();
    }
  }

  private final Document document;
  private final Set<String> ids;

  Operations(Document document) {
    this.document = document;
    this.ids = new HashSet<>(document.operationIds());
  }

  /** The path is the document's, whose parameters may have other names than the calls'. */
  Map<String, Object> describe(String path, List<Call> calls) {
    List<String> names = Call.names(path);
    List<Overload> overloads = new ArrayList<>();
    for (Call call : calls) {
      List<Input> inputs = new ArrayList<>(Inputs.of(call));
      for (int i = 0; i < names.size(); i++) {
        inputs.set(i, inputs.get(i).named(names.get(i)));
      }
      overloads.add(new Overload(call, inputs, Notes.of(call.endpoint().member())));
    }
    overloads.sort(Comparator.comparingInt(overload -> overload.needs().size()));
    Overload first = overloads.get(0);

    List<String> tags =
        first.notes().all("Tag").stream()
            .map(tag -> Notes.text(tag, "name"))
            .filter(name -> !name.isEmpty())
            .distinct()
            .toList();
    Map<String, Object> operation =
        Json.of(
            "tags", tags.isEmpty() ? List.of(first.call().endpoint().controller()) : tags,
            "operationId", id(first),
            "summary", first.notes().text("Operation", "summary"),
            "description", description(overloads),
            "parameters", parameters(overloads),
            "security", security(calls));
    operation.values().removeIf(value -> value.equals("") || value.equals(List.of()));
    Bodies bodies = new Bodies(document);
    overloads.forEach(overload -> bodies.add(overload.call(), overload.inputs()));
    bodies.writeTo(operation);
    if (calls.stream().allMatch(Call::deprecated)) {
      operation.put("deprecated", true);
    }
    return operation;
  }

  /** The alternatives, of which an empty one stands for no caller. None if all calls are open. */
  List<Map<String, Object>> security(List<Call> calls) {
    Set<Map<String, Object>> alternatives = new LinkedHashSet<>();
    for (Call call : calls) {
      Access access = call.endpoint().plan().access();
      if (access.open()) {
        alternatives.add(Json.of());
      } else {
        access.schemes().forEach(scheme -> alternatives.add(Json.of(define(scheme), List.of())));
      }
    }
    return alternatives.equals(Set.of(Map.of())) ? List.of() : List.copyOf(alternatives);
  }

  private String define(Scheme scheme) {
    Map<String, Object> fields = new TreeMap<>(scheme.implementation().describe());
    if (fields.isEmpty()) {
      fields =
          Json.of(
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
    Call call = overload.call();
    PlannedEndpoint endpoint = call.endpoint();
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
    VersionRule versioning = call.versioning();
    if (versioning != null && versioning.source() == VersionRule.Source.PATH) {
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
          overloads.stream().map(Operations::line).distinct().collect(Collectors.joining("\n")));
    }
    Set<String> retiring = new TreeSet<>();
    for (Overload overload : overloads) {
      VersionRule versioning = overload.call().versioning();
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
    Call call = overload.call();
    String summary = overload.notes().text("Operation", "summary");
    StringJoiner line = new StringJoiner(", ", "- ", "");
    line.add(summary.isEmpty() ? "`" + call.endpoint().action() + "`" : summary);
    if (!call.versions().isEmpty()) {
      line.add("in version " + String.join(" and ", call.versions()));
    }
    overload.needs().forEach(input -> line.add("with `" + input.name() + "`"));
    return line.toString();
  }

  private static List<Map<String, Object>> parameters(List<Overload> overloads) {
    Map<String, List<Input>> byName = new LinkedHashMap<>();
    for (Overload overload : overloads) {
      for (Input input : overload.inputs()) {
        if (!input.inBody()) {
          String key = input.in() + " " + Case.fold(input.name());
          byName.computeIfAbsent(key, absent -> new ArrayList<>()).add(input);
        }
      }
    }
    List<Map<String, Object>> parameters = new ArrayList<>();
    for (List<Input> same : byName.values()) {
      Map<String, Object> parameter = Json.of("name", same.get(0).name(), "in", same.get(0).in());
      same.stream()
          .map(Input::description)
          .filter(text -> !text.isEmpty())
          .findFirst()
          .ifPresent(text -> parameter.put("description", text));
      parameter.put(
          "required", same.size() >= overloads.size() && same.stream().allMatch(Input::required));
      parameter.put("schema", union(same.stream().map(Input::schema).toList()));
      parameters.add(parameter);
    }
    return parameters;
  }

  /** Lists of allowed texts become one list, of which a generator makes one type. */
  private static Map<String, Object> union(List<Map<String, Object>> schemas) {
    Set<Object> allowed = new LinkedHashSet<>();
    for (Map<String, Object> schema : schemas) {
      if (!(schema.get("enum") instanceof List<?> values)
          || !schema.equals(Json.of("type", "string", "enum", values))) {
        return Json.anyOf(schemas);
      }
      allowed.addAll(values);
    }
    return Json.of("type", "string", "enum", List.copyOf(allowed));
  }
}
