package dev.waypost.internal.jersey;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.ws.rs.core.GenericType;
import java.lang.reflect.Type;
import java.util.Collection;
import java.util.List;
import java.util.function.Supplier;
import org.glassfish.jersey.internal.inject.InjectionManager;
import org.glassfish.jersey.internal.util.collection.Ref;
import org.jspecify.annotations.Nullable;

/**
 * The servlet request and response themselves. A plain look-up gives proxies, which work only in
 * the request's scope, and which HK2 cannot make where the container has a copy of HK2 of its own.
 */
final class ServletObjectFinder {
  private static final Type REQUEST = new GenericType<Ref<HttpServletRequest>>() {}.getType();
  private static final Type RESPONSE = new GenericType<Ref<HttpServletResponse>>() {}.getType();

  private ServletObjectFinder() {}

  /** The type is one of those two. */
  static @Nullable Object find(InjectionManager injection, Class<?> type) {
    Ref<?> holder = injection.getInstance(type == HttpServletRequest.class ? REQUEST : RESPONSE);
    return holder == null ? null : holder.get();
  }

  static List<String> headers(InjectionManager injection, String name) {
    return find(injection, HttpServletResponse.class) instanceof HttpServletResponse response
        ? List.copyOf(response.getHeaders(name))
        : List.of();
  }

  /** Sets a header that the servlet response lacks, and gives a way to read its values later. */
  static Supplier<Collection<String>> presetHeader(
      InjectionManager injection, String name, String value) {
    if (!(find(injection, HttpServletResponse.class) instanceof HttpServletResponse response)) {
      return List::of;
    }
    if (!response.containsHeader(name)) {
      response.setHeader(name, value);
    }
    return () -> response.getHeaders(name);
  }
}
