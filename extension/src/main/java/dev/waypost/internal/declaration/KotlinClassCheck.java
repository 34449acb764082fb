package dev.waypost.internal.declaration;

import java.lang.annotation.Annotation;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ObjIntConsumer;
import java.util.stream.Stream;

/** Reads what the Kotlin compiler leaves in a class, without Kotlin's libraries. */
public final class KotlinClassCheck {
  /** The field numbers of {@code Class.property} and {@code Property.name} in metadata.proto. */
  private static final int PROPERTY = 10;

  private static final int NAME = 2;

  private KotlinClassCheck() {}

  public static boolean isKotlin(Class<?> type) {
    return metadata(type).isPresent();
  }

  /** The class of a class's companion object. */
  public static Optional<Class<?>> companion(Class<?> type) {
    return instances(type)
        .filter(field -> field.getType().getDeclaringClass() == type)
        .filter(field -> field.getName().equals(field.getType().getSimpleName()))
        .<Class<?>>map(Field::getType)
        .findFirst();
  }

  /** Notes a method that only Kotlin code can call. False if there is nothing to note. */
  public static boolean refuse(HandlerMethod member, DeploymentErrors mistakes) {
    Class<?> owner = member.owner();
    if (instances(owner)
            .anyMatch(field -> field.getName().equals("INSTANCE") && field.getType() == owner)
        || Optional.ofNullable(owner.getDeclaringClass())
            .flatMap(KotlinClassCheck::companion)
            .filter(owner::equals)
            .isPresent()) {
      mistakes.add(
          owner,
          "It is a Kotlin object, which the container cannot create.",
          "Declare its routes in a class; @Singleton keeps that to one instance.");
      return true;
    }
    if (Stream.of(member.method().getParameterTypes())
        .anyMatch(type -> type.getName().equals("kotlin.coroutines.Continuation"))) {
      mistakes.add(
          member,
          "It is a suspend function, which Jersey cannot call.",
          "Remove `suspend` and return a CompletionStage, as future { ... } does, or make it private.");
      return true;
    }
    return false;
  }

  /** The names of the properties that a class declares, those without a field too. */
  static List<String> properties(Class<?> type) {
    List<String> names = new ArrayList<>();
    metadata(type)
        .ifPresent(
            metadata -> {
              String[] strings = strings(metadata, "d2");
              String data = String.join("", strings(metadata, "d1"));
              // After this mark, each character is a byte: a table of strings, then the class.
              if (data.startsWith("\0")) {
                ByteBuffer bytes =
                    ByteBuffer.wrap(data.substring(1).getBytes(StandardCharsets.ISO_8859_1));
                take(bytes, varint(bytes));
                fields(
                    bytes,
                    PROPERTY,
                    (property, length) ->
                        fields(property, NAME, (none, index) -> names.add(strings[index])));
              }
            });
    return names;
  }

  /** Hands on one field of a Protocol Buffers message: its bytes, and its length or number. */
  private static void fields(ByteBuffer message, int wanted, ObjIntConsumer<ByteBuffer> action) {
    while (message.hasRemaining()) {
      int tag = varint(message);
      int value = varint(message);
      ByteBuffer content = take(message, (tag & 7) == 2 ? value : 0);
      if (tag >>> 3 == wanted) {
        action.accept(content, value);
      }
    }
  }

  private static ByteBuffer take(ByteBuffer bytes, int length) {
    ByteBuffer taken = bytes.slice(bytes.position(), length);
    bytes.position(bytes.position() + length);
    return taken;
  }

  private static int varint(ByteBuffer bytes) {
    long value = 0;
    for (int shift = 0; ; shift += 7) {
      byte next = bytes.get();
      value |= (next & 0x7fL) << shift;
      if (next >= 0) {
        return (int) value;
      }
    }
  }

  private static Stream<Field> instances(Class<?> type) {
    return isKotlin(type)
        ? Stream.of(type.getDeclaredFields())
            .filter(field -> Modifier.isStatic(field.getModifiers()))
        : Stream.empty();
  }

  private static Optional<Annotation> metadata(Class<?> type) {
    return Stream.of(type.getDeclaredAnnotations())
        .filter(annotation -> annotation.annotationType().getName().equals("kotlin.Metadata"))
        .findFirst();
  }

  private static String[] strings(Annotation metadata, String name) {
    try {
      return (String[]) metadata.annotationType().getMethod(name).invoke(metadata);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("Cannot read " + metadata, e);
    }
  }
}
