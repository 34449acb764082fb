package dev.waypost.internal.pipeline;

import dev.waypost.internal.declaration.GenericTypes;
import dev.waypost.internal.endpoint.AbstractEndpoint;
import dev.waypost.internal.support.Exceptions;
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
final class ActionFilterChain {
  private final DefaultExchange exchange;
  private final AbstractEndpoint endpoint;
  private final InvocationHandler invoker;
  private final Object resource;
  private final Method method;
  private final @Nullable Object[] arguments;

  /** What the method last threw, with the container's wrappers, which filters do not see. */
  private @Nullable Throwable wrapped;

  ActionFilterChain(
      DefaultExchange exchange,
      AbstractEndpoint endpoint,
      InvocationHandler invoker,
      Object resource,
      Method method,
      @Nullable Object[] arguments) {
    this.exchange = exchange;
    this.endpoint = endpoint;
    this.invoker = invoker;
    this.resource = resource;
    this.method = method;
    this.arguments = arguments;
  }

  /** Wraps what the application throws as reflection does, since Jersey expects that. */
  @Nullable Object run() throws InvocationTargetException {
    try {
      return adapt(new FilterContext(0).proceed());
    } catch (Throwable failure) {
      // An application's mapper may ask for the wrapper.
      throw new InvocationTargetException(
          wrapped != null && Exceptions.unwrap(wrapped) == failure ? wrapped : failure);
    }
  }

  /** Jersey trusts the declared return type, which a filter's result need not have. */
  private @Nullable Object adapt(@Nullable Object result) {
    Class<?> declared = method.getReturnType();
    if (result == null || GenericTypes.boxed(declared).isInstance(result)) {
      return result;
    }
    Response response = result instanceof Response own ? own : Response.ok(result).build();
    if (declared == void.class) {
      if (Stream.of(arguments)
          .filter(AsyncResponse.class::isInstance)
          .anyMatch(async -> ((AsyncResponse) async).resume(response))) {
        return null;
      }
      exchange.answer().correct(ready -> ResponseEditor.overlay(ready, response));
    } else if (declared != Response.class && response.hasEntity()) {
      exchange.answer().correct(ready -> ready.setEntity(ready.getEntity()));
    }
    return response;
  }

  /** The call as the filter before {@code next} sees it. */
  private final class FilterContext implements ActionContext {
    private final int next;

    FilterContext(int next) {
      this.next = next;
    }

    @Override
    public @Nullable Object proceed() throws Exception {
      List<ActionFilter> filters = endpoint.plan().filters();
      if (next < filters.size()) {
        return filters.get(next).around(new FilterContext(next + 1));
      }
      try {
        return invoker.invoke(resource, method, arguments);
      } catch (Throwable e) {
        wrapped = e instanceof InvocationTargetException ? e.getCause() : e;
        throw Exceptions.rethrow(Exceptions.unwrap(e));
      }
    }

    @Override
    public Exchange exchange() {
      return exchange;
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
      if (value == null ? type.isPrimitive() : !GenericTypes.boxed(type).isInstance(value)) {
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
