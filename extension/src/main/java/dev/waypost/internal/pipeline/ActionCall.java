package dev.waypost.internal.pipeline;

import dev.waypost.internal.binding.Binder;
import dev.waypost.internal.binding.Converters;
import dev.waypost.internal.model.Log;
import dev.waypost.internal.model.PlannedEndpoint;
import dev.waypost.pipeline.ActionContext;
import dev.waypost.pipeline.ActionFilter;
import dev.waypost.pipeline.Endpoint;
import dev.waypost.pipeline.Exchange;
import jakarta.ws.rs.container.AsyncResponse;
import jakarta.ws.rs.core.Response;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One call of a resource method, through its action filters. */
public final class ActionCall {
  private final Passage passage;
  private final PlannedEndpoint endpoint;
  private final InvocationHandler invoker;
  private final Object resource;
  private final Method method;
  private final @Nullable Object[] arguments;

  private ActionCall(
      Passage passage,
      PlannedEndpoint endpoint,
      InvocationHandler invoker,
      Object resource,
      Method method,
      @Nullable Object[] arguments) {
    this.passage = passage;
    this.endpoint = endpoint;
    this.invoker = invoker;
    this.resource = resource;
    this.method = method;
    this.arguments = arguments;
  }

  /**
   * Calls the method as the invoker would, with the application's exceptions wrapped as reflection
   * wraps them.
   */
  public static @Nullable Object invoke(
      @Nullable Passage passage,
      InvocationHandler invoker,
      Object resource,
      Method method,
      @Nullable Object[] arguments)
      throws Throwable {
    Binder binder = passage == null || !passage.admitted(method) ? null : passage.binder();
    if (passage == null || binder == null) {
      throw new InvocationTargetException(
          Log.failed(
              "Refused to call " + method,
              new IllegalStateException(
                  "Authorization has not run for this request. Something has removed Waypost's request filter.")));
    }
    if (binder.endpoint().plan().filters().isEmpty()) {
      return invoker.invoke(resource, method, arguments);
    }
    ActionCall call =
        new ActionCall(passage, binder.endpoint(), invoker, resource, method, arguments);
    try {
      return call.adapt(call.new Position(0).proceed());
    } catch (Throwable failure) {
      throw new InvocationTargetException(failure);
    }
  }

  /** Jersey trusts the declared return type, which a filter's result need not have. */
  private @Nullable Object adapt(@Nullable Object result) {
    Class<?> declared = method.getReturnType();
    if (result == null || Converters.boxed(declared).isInstance(result)) {
      return result;
    }
    Response response = result instanceof Response own ? own : Response.ok(result).build();
    if (declared == void.class) {
      if (Stream.of(arguments)
          .filter(AsyncResponse.class::isInstance)
          .anyMatch(async -> ((AsyncResponse) async).resume(response))) {
        return null;
      }
      passage.correct(ready -> Responses.overlay(ready, response));
    } else if (declared != Response.class && response.hasEntity()) {
      passage.correct(ready -> ready.setEntity(ready.getEntity()));
    }
    return response;
  }

  /** The call as the filter before {@code next} sees it. */
  private final class Position implements ActionContext {
    private final int next;

    Position(int next) {
      this.next = next;
    }

    @Override
    public @Nullable Object proceed() throws Exception {
      List<ActionFilter> filters = endpoint.plan().filters();
      if (next < filters.size()) {
        return filters.get(next).around(new Position(next + 1));
      }
      try {
        return invoker.invoke(resource, method, arguments);
      } catch (Throwable e) {
        throw Failures.rethrow(
            e instanceof InvocationTargetException && e.getCause() != null ? e.getCause() : e);
      }
    }

    @Override
    public Exchange exchange() {
      return passage;
    }

    @Override
    public Endpoint endpoint() {
      return endpoint;
    }

    @Override
    public Object resource() {
      return resource;
    }

    @Override
    public Map<String, @Nullable Object> arguments() {
      Map<String, @Nullable Object> named = new LinkedHashMap<>();
      List<String> names = names();
      for (int i = 0; i < arguments.length; i++) {
        named.put(names.get(i), arguments[i]);
      }
      return Collections.unmodifiableMap(named);
    }

    @Override
    public void setArgument(String name, @Nullable Object value) {
      int index = names().indexOf(name);
      if (index < 0) {
        throw new IllegalArgumentException(
            endpoint.member()
                + " has no parameter `"
                + name
                + "`, only "
                + names()
                + ". Names need javac -parameters.");
      }
      Class<?> type = method.getParameterTypes()[index];
      if (value == null ? type.isPrimitive() : !Converters.boxed(type).isInstance(value)) {
        throw new IllegalArgumentException(
            "The parameter `"
                + name
                + "` of "
                + endpoint.member()
                + " has the type "
                + type.getSimpleName()
                + ".");
      }
      arguments[index] = value;
    }

    private List<String> names() {
      return endpoint.member().parameterNames();
    }
  }
}
