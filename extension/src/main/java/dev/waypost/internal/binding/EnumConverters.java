package dev.waypost.internal.binding;

import dev.waypost.internal.endpoint.ValueConverter;
import dev.waypost.internal.template.CaseFolding;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Converts an enum by the spelling that the API writes it in, and by its constants' names. */
final class EnumConverters {
  private EnumConverters() {}

  static ValueConverter of(Class<?> type) {
    Method fromString = ValueConverters.factory(type, "fromString");
    Method factory = fromString == null ? ValueConverters.factory(type, "fromValue") : fromString;
    Map<Object, String> spellings = new LinkedHashMap<>();
    Map<String, Object> constants = new HashMap<>();
    for (Object constant : type.getEnumConstants()) {
      String spelling = spelling((Enum<?>) constant, factory);
      spellings.put(constant, spelling);
      constants.put(spelling, constant);
      constants.putIfAbsent(((Enum<?>) constant).name(), constant);
    }
    Function<String, @Nullable Object> own =
        ValueConverters.guarded(type, text -> factory == null ? null : factory.invoke(null, text));
    Function<String, @Nullable Object> listed =
        text -> {
          Object found = find(constants, text);
          return found == null ? own.apply(text) : found;
        };
    return new ValueConverter(
        fromString == null ? listed : own, // As in JAX-RS, fromString has the only say.
        2,
        "one of " + String.join(", ", spellings.values()),
        constant -> Objects.requireNonNull(spellings.get(constant)),
        null,
        List.copyOf(spellings.values()),
        null);
  }

  /** In any letter case, where that leaves no doubt. */
  private static @Nullable Object find(Map<String, Object> constants, String text) {
    Object exact = constants.get(text);
    if (exact != null) {
      return exact;
    }
    List<Object> alike =
        constants.entrySet().stream()
            .filter(known -> CaseFolding.same(known.getKey(), text))
            .map(Map.Entry::getValue)
            .distinct()
            .toList();
    return alike.size() == 1 ? alike.get(0) : null;
  }

  /** What annotations say, or else whichever of its own texts the factory takes back. */
  private static String spelling(Enum<?> constant, @Nullable Method factory) {
    Class<?> type = constant.getDeclaringClass();
    Stream<String> annotated =
        Stream.concat(
            Stream.<AccessibleObject[]>of(
                    type.getMethods(), type.getDeclaredMethods(), type.getDeclaredFields())
                .flatMap(Stream::of)
                .filter(member -> JsonAnnotations.has(member, "JsonValue"))
                .flatMap(member -> text(member, constant)),
            BeanReader.fieldOf(type, constant.name()).flatMap(JsonAnnotations::name).stream());
    Stream<String> held =
        Stream.of(type.getDeclaredFields())
            .filter(field -> !Modifier.isStatic(field.getModifiers()))
            .flatMap(field -> text(field, constant));
    Stream<String> candidates =
        factory == null
            ? annotated
            : Stream.of(annotated, held, Stream.of(constant.toString()))
                .flatMap(texts -> texts)
                .filter(text -> readsBack(factory, text, constant));
    return candidates.findFirst().orElse(constant.name());
  }

  private static Stream<String> text(AccessibleObject member, Object constant) {
    return Stream.ofNullable(ValueConverters.read(member, constant)).map(Object::toString);
  }

  private static boolean readsBack(Method factory, String text, Object constant) {
    try {
      return constant.equals(factory.invoke(null, text));
    } catch (ReflectiveOperationException refused) {
      return false;
    }
  }
}
