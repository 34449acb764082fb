package dev.waypost.internal.declaration;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Something given either as an instance or as a class for the container to create.
 *
 * @param instance null if the container creates it
 */
public record ComponentReference<T>(Class<? extends T> type, @Nullable T instance) {
  @SuppressWarnings("unchecked") // An instance's class is a subclass of its type.
  public static <T> ComponentReference<T> of(T instance) {
    return new ComponentReference<>((Class<? extends T>) instance.getClass(), instance);
  }

  public static <T> ComponentReference<T> ofClass(Class<? extends T> type) {
    return new ComponentReference<>(Objects.requireNonNull(type), null);
  }

  /** For people; a lambda is named after the class that holds it. */
  public String name() {
    if (type.isSynthetic() || type.isAnonymousClass()) {
      return "lambda in "
          + type.getName().replaceAll("\\$(\\$Lambda.*|\\d+)$", "").replaceAll(".*[.$]", "");
    }
    return type.getSimpleName();
  }
}
