package dev.waypost.internal.declaration;

import java.util.Optional;

/** Has the container create what an application registered by class. */
public interface ComponentFactory {
  /** The application's one instance of a class, injected. Throws if it cannot be made. */
  <T> T singleton(Class<T> type);

  /** A new injected instance of a class, which lives as long as the application. */
  <T> T create(Class<T> type);

  /** What a reference stands for. Empty, with the mistake noted, if it cannot be created. */
  default <T> Optional<T> get(
      ComponentReference<T> component, Object place, DeploymentErrors mistakes) {
    T instance = component.instance();
    try {
      return Optional.of(instance != null ? instance : singleton(component.type()));
    } catch (RuntimeException | LinkageError e) {
      Throwable cause = e;
      while (cause.getCause() != null) {
        cause = cause.getCause();
      }
      if (component.type().getPackageName().equals("dev.waypost.middleware")
          && cause instanceof IllegalStateException) {
        mistakes.add(
            component.type(), "It cannot be used here.", String.valueOf(cause.getMessage()));
        return Optional.empty();
      }
      mistakes.add(
          place,
          "The container cannot create " + component.type().getName() + ": " + cause,
          "Make it a public class with a public constructor, and provide what it injects.");
      return Optional.empty();
    }
  }
}
