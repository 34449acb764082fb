package dev.waypost.internal.support;

import jakarta.ws.rs.container.AsyncResponse;
import jakarta.ws.rs.sse.SseEventSink;
import java.lang.reflect.Method;
import java.util.concurrent.CompletionStage;
import java.util.stream.Stream;

/** Recognizes resource methods whose result may come from another thread. */
public final class AsyncMethods {
  private static final String MANAGED_ASYNC = "org.glassfish.jersey.server.ManagedAsync";

  private AsyncMethods() {}

  public static boolean isAsynchronous(Method method) {
    return CompletionStage.class.isAssignableFrom(method.getReturnType())
        || Stream.of(method.getParameterTypes())
            .anyMatch(type -> type == AsyncResponse.class || type == SseEventSink.class)
        || Stream.of(method.getAnnotations())
            .anyMatch(each -> each.annotationType().getName().equals(MANAGED_ASYNC));
  }
}
