package dev.waypost.internal.openapi;

import dev.waypost.internal.declaration.GenericTypes;
import dev.waypost.internal.declaration.HandlerMethod;
import dev.waypost.internal.endpoint.VersionPolicy;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.container.AsyncResponse;
import jakarta.ws.rs.core.EntityPart;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.StreamingOutput;
import java.io.File;
import java.io.InputStream;
import java.lang.annotation.Annotation;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletionStage;
import java.util.stream.Stream;

/** Describes the request bodies and the responses of an operation's overloads. */
final class BodyDescriber {
  private static final String PROBLEM = "ProblemDetails";
  private static final List<Class<?>> BINARY =
      List.of(byte[].class, InputStream.class, File.class, StreamingOutput.class, EntityPart.class);

  /** For each media type, the schemas that a body of it may have. */
  private static final class Content {
    private final Map<String, List<Map<String, Object>>> schemas = new LinkedHashMap<>();
    private String description = "";

    void add(String mediaType, Map<String, Object> schema) {
      schemas.computeIfAbsent(mediaType, key -> new ArrayList<>()).add(schema);
    }

    Content describe(String text) {
      description = description.isEmpty() ? text : description;
      return this;
    }

    Map<String, Object> toJson() {
      Map<String, Object> json =
          description.isEmpty() ? JsonMaps.of() : JsonMaps.of("description", description);
      schemas.forEach(
          (type, all) ->
              JsonMaps.child(json, "content")
                  .put(type, JsonMaps.of("schema", JsonMaps.anyOf(all))));
      return json;
    }
  }

  private final OpenApiDocument document;
  private final Content request = new Content();
  private final Map<String, Content> responses = new TreeMap<>();
  private boolean required = true;

  BodyDescriber(OpenApiDocument document) {
    this.document = document;
  }

  static boolean isBinary(Type type) {
    return BINARY.stream().anyMatch(binary -> binary.isAssignableFrom(GenericTypes.raw(type)));
  }

  void add(OperationCall call, List<OperationInput> inputs) {
    List<OperationInput> inBody = inputs.stream().filter(OperationInput::inBody).toList();
    required &= inBody.stream().anyMatch(OperationInput::required);
    if (!inBody.isEmpty()) {
      request(call, inBody);
    }
    if (!stated(call)) {
      result(call);
    }
    if (call.route() != null) {
      if (!inputs.isEmpty() || call.versioning() != null) {
        problem("400", "A value is missing or not valid.");
      }
      if (!OperationCall.names(call.path()).isEmpty()) {
        problem("404", "Nothing has this path.");
      }
    }
    if (!call.endpoint().isOpen()) {
      problem("401", "The caller is not known.");
      problem("403", "The caller may not do this.");
    }
  }

  void writeTo(Map<String, Object> operation) {
    if (!request.schemas.isEmpty()) {
      Map<String, Object> body = request.toJson();
      body.put("required", required);
      operation.put("requestBody", body);
    }
    responses.forEach(
        (status, content) -> JsonMaps.child(operation, "responses").put(status, content.toJson()));
  }

  private void request(OperationCall call, List<OperationInput> inputs) {
    List<String> declared =
        call.endpoint()
            .annotation(Consumes.class)
            .map(one -> List.of(one.value()))
            .orElse(List.of());
    OperationInput whole =
        inputs.stream().filter(one -> one.in().equals(OperationInput.BODY)).findAny().orElse(null);
    if (whole != null) {
      request.describe(whole.description());
      mediaTypes(call, declared, usual(whole.type()))
          .forEach(type -> request.add(type, schema(whole.type())));
      return;
    }
    Map<String, Object> form = JsonMaps.of("type", "object");
    inputs.forEach(field -> JsonMaps.child(form, "properties").put(field.name(), field.schema()));
    List<String> needed =
        inputs.stream().filter(OperationInput::required).map(OperationInput::name).toList();
    if (!needed.isEmpty()) {
      form.put("required", needed);
    }
    String usual =
        inputs.stream()
                .anyMatch(field -> field.in().equals(OperationInput.PART) || isBinary(field.type()))
            ? MediaType.MULTIPART_FORM_DATA
            : MediaType.APPLICATION_FORM_URLENCODED;
    mediaTypes(call, declared, usual).forEach(type -> request.add(type, form));
  }

  /** Adds the responses that annotations state. True if they say what success looks like. */
  private boolean stated(OperationCall call) {
    boolean success = false;
    for (Annotation response : OpenApiAnnotations.of(call.endpoint().member()).all("ApiResponse")) {
      String status = OpenApiAnnotations.text(response, "responseCode");
      Content content =
          response(status)
              .describe(OpenApiAnnotations.text(response, "description"))
              .describe("The answer.");
      List<Annotation> bodies = OpenApiAnnotations.nested(response, "content");
      bodies.forEach(body -> statedBody(call, body, content));
      // A 200 that is only put in words still has the method's result as its body.
      success |= status.matches("[23]..") && !(status.equals("200") && bodies.isEmpty());
    }
    return success;
  }

  private void statedBody(OperationCall call, Annotation body, Content into) {
    List<Annotation> items =
        OpenApiAnnotations.nested(body, "array").stream()
            .flatMap(array -> OpenApiAnnotations.nested(array, "schema").stream())
            .toList();
    for (Annotation schema :
        Stream.concat(OpenApiAnnotations.nested(body, "schema").stream(), items.stream())
            .toList()) {
      if (OpenApiAnnotations.value(schema, "implementation") instanceof Class<?> type
          && type != Void.class) {
        boolean array =
            items.contains(schema)
                || OpenApiAnnotations.text(schema, "type").equalsIgnoreCase("array");
        String named = OpenApiAnnotations.text(body, "mediaType");
        answer(
            call,
            named.isEmpty() ? produces(call) : List.of(named),
            array ? type.arrayType() : type,
            into);
      }
    }
  }

  private void result(OperationCall call) {
    HandlerMethod member = call.endpoint().member();
    Type type = GenericTypes.resolve(member.method().getGenericReturnType(), member.owner());
    if (CompletionStage.class.isAssignableFrom(GenericTypes.raw(type))) {
      type = GenericTypes.argument(type);
    }
    if (GenericTypes.raw(type) == Optional.class) {
      type = GenericTypes.argument(type);
    }
    Class<?> raw = GenericTypes.raw(type);
    List<Class<?>> parameters = List.of(member.method().getParameterTypes());
    if (parameters.contains(jakarta.ws.rs.sse.SseEventSink.class)) {
      answer(call, List.of(MediaType.SERVER_SENT_EVENTS), String.class, success());
    } else if (raw.getName().equals("dev.waypost.rest.View")) {
      mediaTypes(call, produces(call), MediaType.TEXT_HTML)
          .forEach(html -> success().add(html, schema(String.class)));
    } else if (raw == Response.class || parameters.contains(AsyncResponse.class)) {
      if (responses.keySet().stream().noneMatch(status -> status.startsWith("2"))) {
        response("default").describe("The answer.");
      }
    } else if (raw == void.class || raw == Void.class) {
      response("204").describe("Done.");
    } else {
      answer(call, produces(call), type, success());
    }
  }

  private void answer(OperationCall call, List<String> declared, Type type, Content into) {
    mediaTypes(call, declared, usual(type)).forEach(one -> into.add(one, schema(type)));
  }

  private Content success() {
    return response("200").describe("The result.");
  }

  private Content response(String status) {
    return responses.computeIfAbsent(status, key -> new Content());
  }

  private void problem(String status, String description) {
    Map<String, Object> schema =
        JsonMaps.of("type", "object", "description", "RFC 9457 problem details.");
    for (String field : List.of("type", "title", "status", "detail")) {
      JsonMaps.child(schema, "properties")
          .put(field, TextSchemas.of(field.equals("status") ? int.class : String.class));
    }
    document.defineSchema(PROBLEM, schema);
    response(status)
        .describe(description)
        .add("application/problem+json", JsonMaps.reference(PROBLEM));
  }

  private Map<String, Object> schema(Type type) {
    if (isBinary(type)) {
      return JsonMaps.of("type", "string", "format", "binary");
    }
    Class<?> raw = GenericTypes.raw(type);
    if (raw.getName().startsWith("jakarta.") || raw == Object.class) {
      return JsonMaps.of();
    }
    return raw == String.class ? TextSchemas.of(raw) : document.schemaOf(type);
  }

  private static List<String> produces(OperationCall call) {
    return call.endpoint()
        .annotation(Produces.class)
        .map(one -> List.of(one.value()))
        .orElse(List.of());
  }

  /** The media type that a client would use where the method names none. */
  private static String usual(Type type) {
    if (isBinary(type)) {
      return MediaType.APPLICATION_OCTET_STREAM;
    }
    return type == String.class ? MediaType.TEXT_PLAIN : MediaType.APPLICATION_JSON;
  }

  private static List<String> mediaTypes(OperationCall call, List<String> declared, String usual) {
    List<String> types =
        declared.stream()
            .flatMap(list -> Stream.of(list.split(",")))
            .map(type -> type.replaceAll(";\\s*qs=[^;]*", "").strip())
            .filter(type -> !type.equals(MediaType.WILDCARD))
            .toList();
    VersionPolicy versioning = call.versioning();
    List<String> all = new ArrayList<>();
    for (String type : types.isEmpty() ? List.of(usual) : types) {
      if (versioning != null && versioning.location().equals(VersionPolicy.MEDIA_TYPE)) {
        call.versions().forEach(version -> all.add(type + ";" + versioning.name() + "=" + version));
      } else {
        all.add(type);
      }
    }
    return all;
  }
}
