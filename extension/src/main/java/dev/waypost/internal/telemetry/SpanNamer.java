package dev.waypost.internal.telemetry;

import dev.waypost.internal.support.ErrorLog;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.context.Context;
import java.lang.reflect.Method;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Tells the instrumentation that the host runs which route a request has taken. */
public final class SpanNamer {
  private static final List<String> NAMING =
      List.of(
          "io.opentelemetry.instrumentation.annotations.WithSpan",
          "org.eclipse.microprofile.opentracing.Traced");

  /**
   * Payara 7 names its span and its metrics at the end of a request, from an object in the context.
   */
  private record PayaraState(Method find, Method setRoute, Method setName) {
    static @Nullable PayaraState load() {
      try {
        Class<?> state = Class.forName("fish.payara.opentracing.OtelRouteState");
        return new PayaraState(
            state.getMethod("fromContext", Context.class),
            state.getMethod("setFullRoute", String.class),
            state.getMethod("overrideSpanName", String.class));
      } catch (ClassNotFoundException anotherHost) {
        return null;
      } catch (NoSuchMethodException e) {
        ErrorLog.LOGGER.warning("Traces and metrics will not name routes on this Payara: " + e);
        return null;
      }
    }

    void set(String route, @Nullable String name) {
      try {
        Object state = find.invoke(null, Context.current());
        if (state != null) {
          setRoute.invoke(state, route);
          if (name != null) {
            setName.invoke(state, name);
          }
        }
      } catch (ReflectiveOperationException e) {
        throw new IllegalStateException("Payara refused the name of a route.", e);
      }
    }
  }

  private final @Nullable PayaraState payara = PayaraState.load();

  /** Whether anything is tracing or measuring the work of this thread. */
  public boolean wanted() {
    return !Context.root().equals(Context.current());
  }

  /** Whether an annotation gives a method's span a name, which Payara uses for the request's. */
  public static boolean hasOwnName(Method method) {
    return Stream.of(method.getAnnotations())
        .anyMatch(
            annotation ->
                NAMING.contains(annotation.annotationType().getName())
                    && !annotation.toString().contains("\"\""));
  }

  /** Sets the route and, if asked to, the span's name. */
  public void set(String verb, String route, boolean rename) {
    String name = rename ? ServerTelemetry.spanName(verb, route) : null;
    Span span = Span.current().setAttribute(ServerTelemetry.ROUTE, route);
    if (name != null) {
      span.updateName(name);
    }
    if (payara != null) {
      payara.set(route, name);
    }
  }
}
