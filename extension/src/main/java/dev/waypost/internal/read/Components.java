package dev.waypost.internal.read;

import dev.waypost.internal.setup.Component;
import java.util.Optional;

/** Has the container create what an application registered by class. */
public final class Components {
  private Components() {}

  /** Empty, with the mistake noted, if it cannot be created. */
  public static <T> Optional<T> get(
      Container container, Component<T> component, Object place, Mistakes mistakes) {
    T instance = component.instance();
    return instance != null
        ? Optional.of(instance)
        : create(container, component.type(), place, mistakes);
  }

  static <T> Optional<T> create(
      Container container, Class<? extends T> type, Object place, Mistakes mistakes) {
    try {
      return Optional.of(container.singleton(type));
    } catch (RuntimeException | LinkageError e) {
      Throwable cause = e;
      while (cause.getCause() != null) {
        cause = cause.getCause();
      }
      mistakes.add(
          place,
          "The container cannot create " + type.getName() + ": " + cause,
          "Make it a public class with a public constructor, and provide what it injects.");
      return Optional.empty();
    }
  }
}
