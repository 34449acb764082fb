package dev.waypost.internal.openapi;

import dev.waypost.internal.binding.ValueConverters;
import dev.waypost.internal.declaration.GenericTypes;
import dev.waypost.internal.endpoint.MethodArgument;
import dev.waypost.internal.endpoint.ValueConverter;
import dev.waypost.internal.template.CaseFolding;
import dev.waypost.internal.template.ParameterPart;
import dev.waypost.internal.template.ValueParsers;
import java.lang.annotation.Annotation;
import java.lang.reflect.Type;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;

/** Schemas for values that are written as text, narrowed by constraints and validators. */
public final class TextSchemas {
  private static final String VALIDATORS = "jakarta.validation.constraints";

  /** For each type, the constraint that takes the same texts. */
  private static final Map<Class<?>, String> LIKE =
      Map.ofEntries(
          Map.entry(Boolean.class, "bool"),
          Map.entry(Byte.class, "int"),
          Map.entry(Short.class, "int"),
          Map.entry(Integer.class, "int"),
          Map.entry(Long.class, "long"),
          Map.entry(BigDecimal.class, "decimal"),
          Map.entry(Float.class, "float"),
          Map.entry(Double.class, "double"),
          Map.entry(UUID.class, "guid"),
          Map.entry(LocalDate.class, "date"),
          Map.entry(Instant.class, "datetime"),
          Map.entry(OffsetDateTime.class, "datetime"));

  private TextSchemas() {}

  /** The schema of one value. A type that is not known here is a string. */
  public static Map<String, Object> of(Class<?> type) {
    Map<String, Object> schema =
        JsonMaps.of("type", type == BigInteger.class ? "integer" : "string");
    apply(schema, LIKE.getOrDefault(GenericTypes.boxed(type), ""), List.of());
    if (type.isEnum()
        && Stream.of(type.getMethods())
            .noneMatch(method -> method.getName().equals("fromString"))) {
      schema.put(
          "enum", Stream.of(type.getEnumConstants()).map(one -> ((Enum<?>) one).name()).toList());
    }
    return schema;
  }

  /** The schema of the texts that an argument's converter takes. */
  static Map<String, Object> ofArgument(MethodArgument argument) {
    ValueConverter converter = Objects.requireNonNull(argument.converter());
    Map<String, Object> one =
        of(Objects.requireNonNullElse(converter.writtenAs(), argument.element()));
    if (!converter.choices().isEmpty()) {
      one.put("enum", converter.choices());
    }
    return argument.shape().many() ? JsonMaps.of("type", "array", "items", one) : one;
  }

  /** The schema of a plain method's parameter, which may be optional or repeated. */
  static Map<String, Object> ofParameter(Type type) {
    Class<?> raw = GenericTypes.raw(type);
    if (raw == Optional.class) {
      return ofParameter(GenericTypes.argument(type));
    }
    if (Collection.class.isAssignableFrom(raw)) {
      return JsonMaps.of(
          "type", "array", "items", of(GenericTypes.raw(GenericTypes.argument(type))));
    }
    return raw.isArray() && raw != byte[].class && raw != char[].class
        ? JsonMaps.of("type", "array", "items", of(raw.getComponentType()))
        : of(raw);
  }

  /** Narrows a schema by a route value's constraints: first its type, then its bounds. */
  static void constrain(Map<String, Object> schema, ParameterPart parameter) {
    parameter.rules().stream()
        .sorted(Comparator.comparing(rule -> !LIKE.containsValue(rule.name())))
        .forEach(rule -> apply(schema, rule.name(), rule.arguments()));
  }

  private static void apply(Map<String, Object> schema, String rule, List<String> arguments) {
    switch (rule) {
      case "bool" -> type(schema, "boolean", "");
      case "int" -> type(schema, "integer", "int32");
      case "long" -> type(schema, "integer", "int64");
      case "decimal" -> type(schema, "number", "");
      case "float", "double" -> type(schema, "number", rule);
      case "guid", "uuid" -> type(schema, "string", "uuid");
      case "date" -> type(schema, "string", "date");
      case "datetime" -> type(schema, "string", "date-time");
      case "min", "max", "range" -> {
        if (!is(schema, "integer")) {
          type(schema, "integer", "int64");
        }
        bounds(schema, rule, arguments, "minimum", "maximum");
      }
      case "minlength", "maxlength", "length" ->
          bounds(schema, rule, arguments, "minLength", "maxLength");
      case "alpha" -> pattern(schema, "[A-Za-z]*");
      case "regex" -> pattern(schema, arguments.get(0));
      case "oneof" ->
          schema.put("enum", arguments.stream().map(text -> typed(schema, text)).toList());
      default -> {} // No schema says what the others do.
    }
  }

  private static void type(Map<String, Object> schema, String type, String format) {
    schema.clear();
    schema.put("type", type);
    if (!format.isEmpty()) {
      schema.put("format", format);
    }
  }

  private static void bounds(
      Map<String, Object> schema, String rule, List<String> arguments, String low, String high) {
    if (!rule.startsWith("max")) {
      bound(schema, low, arguments.get(0));
    }
    if (!rule.startsWith("min")) {
      bound(schema, high, arguments.get(arguments.size() - 1));
    }
  }

  /** Of two bounds, the tighter holds. */
  private static void bound(Map<String, Object> schema, String keyword, String number) {
    schema.merge(
        keyword,
        new BigDecimal(number),
        (a, b) ->
            keyword.startsWith("min")
                ? ((BigDecimal) a).max((BigDecimal) b)
                : ((BigDecimal) a).min((BigDecimal) b));
  }

  /** Ours match the whole value, and a schema's any part of it. */
  private static void pattern(Map<String, Object> schema, String regex) {
    if (is(schema, "string")) {
      schema.merge("pattern", "^(?:" + regex + ")$", (old, next) -> "^(?=" + old + ")" + next);
    }
  }

  /** Narrows a schema by Bean Validation's rules. True if they ask for a value to be there. */
  public static boolean validate(Map<String, Object> schema, List<Annotation> annotations) {
    // OpenAPI 3.0 ignores what stands beside a reference.
    Map<String, Object> target = schema.containsKey("$ref") ? JsonMaps.of() : schema;
    boolean required = false;
    for (Annotation rule : annotations) {
      if (rule.annotationType().getPackageName().equals(VALIDATORS)
          && OpenApiAnnotations.value(rule, "groups") instanceof Class<?>[] groups
          && groups.length == 0) {
        required |= rule.annotationType().getSimpleName().startsWith("Not");
        narrow(target, rule);
      }
    }
    return required;
  }

  /** An exclusive bound on a fraction is written as inclusive, since 3.0 and 3.1 differ on it. */
  private static void narrow(Map<String, Object> schema, Annotation rule) {
    String size = is(schema, "array") ? "Items" : is(schema, "object") ? "Properties" : "Length";
    boolean whole = is(schema, "integer");
    switch (rule.annotationType().getSimpleName()) {
      case "Min", "DecimalMin" -> bound(schema, "minimum", OpenApiAnnotations.text(rule, "value"));
      case "Max", "DecimalMax" -> bound(schema, "maximum", OpenApiAnnotations.text(rule, "value"));
      case "Positive" -> bound(schema, "minimum", whole ? "1" : "0");
      case "PositiveOrZero" -> bound(schema, "minimum", "0");
      case "Negative" -> bound(schema, "maximum", whole ? "-1" : "0");
      case "NegativeOrZero" -> bound(schema, "maximum", "0");
      case "NotEmpty", "NotBlank" -> bound(schema, "min" + size, "1");
      case "Size" -> {
        if (!OpenApiAnnotations.text(rule, "min").equals("0")) {
          bound(schema, "min" + size, OpenApiAnnotations.text(rule, "min"));
        }
        if (!OpenApiAnnotations.text(rule, "max").equals(Integer.toString(Integer.MAX_VALUE))) {
          bound(schema, "max" + size, OpenApiAnnotations.text(rule, "max"));
        }
      }
      case "Pattern" -> {
        if (OpenApiAnnotations.value(rule, "flags") instanceof Object[] flags
            && flags.length == 0) {
          pattern(schema, OpenApiAnnotations.text(rule, "regexp"));
        }
      }
      case "Email" -> schema.put("format", "email");
      default -> {} // No schema says what the others do.
    }
  }

  /** A text as a JSON value of the schema's type. */
  static Object typed(Map<String, Object> schema, String text) {
    Object value = null;
    if (is(schema, "array")) {
      value = List.of(typed(JsonMaps.child(schema, "items"), text));
    } else if (is(schema, "boolean")) {
      value = Objects.requireNonNull(ValueConverters.builtIn(boolean.class)).parse().apply(text);
    } else if (is(schema, "integer")) {
      value = ValueParsers.toLong(text);
    } else if (is(schema, "number")) {
      value = ValueParsers.toDecimal(text);
    } else if (schema.get("enum") instanceof List<?> names) {
      value =
          names.stream()
              .filter(name -> CaseFolding.same(name.toString(), text))
              .findAny()
              .orElse(null);
    }
    return value == null ? text : value;
  }

  private static boolean is(Map<String, Object> schema, String type) {
    return type.equals(schema.get("type"));
  }
}
