package dev.waypost.internal.read;

import dev.waypost.internal.model.Argument;
import jakarta.ws.rs.ext.ParamConverter;
import java.lang.annotation.Annotation;
import java.lang.reflect.Type;
import org.jspecify.annotations.Nullable;

/** What deployment needs from the host. */
public interface Container {
  /** The application's one instance of a class, injected. Throws if it cannot be made. */
  <T> T singleton(Class<T> type);

  /** A new injected instance of a class, which lives as long as the application. */
  <T> T create(Class<T> type);

  /** The application's own converter for a type, or null. */
  @Nullable ParamConverter<?> converter(Class<?> type, Type genericType, Annotation[] annotations);

  /** Whether the host can give a value to a parameter that has an annotation we do not know. */
  boolean supplies(Argument argument);
}
