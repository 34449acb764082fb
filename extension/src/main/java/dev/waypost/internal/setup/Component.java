package dev.waypost.internal.setup;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Something given either as an instance or as a class for the container to create.
 *
 * @param instance null if the container creates it
 */
public record Component<T>(Class<? extends T> type, @Nullable T instance) {
  @SuppressWarnings("unchecked") // An instance's class is a subclass of its type.
  static <T> Component<T> of(T instance) {
    return new Component<>((Class<? extends T>) instance.getClass(), instance);
  }

  public static <T> Component<T> ofClass(Class<? extends T> type) {
    return new Component<>(Objects.requireNonNull(type), null);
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
