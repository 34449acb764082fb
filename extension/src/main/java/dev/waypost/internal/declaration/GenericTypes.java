package dev.waypost.internal.declaration;

import java.lang.invoke.MethodType;
import java.lang.reflect.GenericArrayType;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.lang.reflect.WildcardType;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Fills in the type variables that a class gives its supertypes. */
public final class GenericTypes {
  private GenericTypes() {}

  public static Class<?> raw(Type type) {
    if (type instanceof ParameterizedType parameterized) {
      return raw(parameterized.getRawType());
    }
    if (type instanceof GenericArrayType array) {
      return raw(array.getGenericComponentType()).arrayType();
    }
    if (type instanceof TypeVariable<?> variable) {
      return raw(variable.getBounds()[0]);
    }
    return type instanceof WildcardType wildcard
        ? raw(wildcard.getUpperBounds()[0])
        : (Class<?>) type;
  }

  /** The first type argument; {@code Object} for a raw type. */
  public static Type argument(Type type) {
    return type instanceof ParameterizedType parameterized
        ? parameterized.getActualTypeArguments()[0]
        : Object.class;
  }

  /** A type from the signature of an inherited method, as {@code owner} has it. */
  public static Type resolve(Type type, Class<?> owner) {
    if (type instanceof TypeVariable<?> variable) {
      Type given = given(variable, owner);
      return given == null ? raw(variable) : resolve(given, owner);
    }
    if (type instanceof ParameterizedType parameterized) {
      List<Type> arguments =
          Stream.of(parameterized.getActualTypeArguments())
              .map(argument -> resolve(argument, owner))
              .toList();
      return arguments.equals(List.of(parameterized.getActualTypeArguments()))
          ? type
          : new Filled(parameterized, arguments);
    }
    if (type instanceof GenericArrayType array
        && resolve(array.getGenericComponentType(), owner) instanceof Class<?> element) {
      return element.arrayType();
    }
    return type;
  }

  private static @Nullable Type given(TypeVariable<?> variable, Class<?> owner) {
    for (Class<?> type : HandlerMethod.lineage(owner)) {
      for (Type supertype :
          Stream.concat(
                  Stream.ofNullable(type.getGenericSuperclass()),
                  Stream.of(type.getGenericInterfaces()))
              .toList()) {
        if (supertype instanceof ParameterizedType parameterized
            && parameterized.getRawType().equals(variable.getGenericDeclaration())) {
          return parameterized
              .getActualTypeArguments()[
              List.of(raw(supertype).getTypeParameters()).indexOf(variable)];
        }
      }
    }
    return null;
  }

  private record Filled(ParameterizedType declared, List<Type> arguments)
      implements ParameterizedType {
    @Override
    public Type[] getActualTypeArguments() {
      return arguments.toArray(Type[]::new);
    }

    @Override
    public Type getRawType() {
      return declared.getRawType();
    }

    @Override
    public @Nullable Type getOwnerType() {
      return declared.getOwnerType();
    }

    @Override
    public String toString() {
      return getRawType().getTypeName()
          + arguments.stream().map(Type::getTypeName).collect(Collectors.joining(", ", "<", ">"));
    }
  }

  public static Class<?> boxed(Class<?> type) {
    return MethodType.methodType(type).wrap().returnType();
  }
}
