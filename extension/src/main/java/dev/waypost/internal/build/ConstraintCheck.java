package dev.waypost.internal.build;

import dev.waypost.When;
import dev.waypost.internal.match.UrlRequest;
import dev.waypost.internal.model.Log;
import dev.waypost.internal.routing.Check;
import dev.waypost.internal.routing.Scope;
import dev.waypost.routing.RouteConstraint;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An application's constraint, as the matcher calls it. */
record ConstraintCheck(String name, RouteConstraint constraint) implements Check {
  @Override
  public boolean test(String value, Scope scope) {
    try {
      return constraint.matches(value, new View(scope, (When.Request) scope.request()));
    } catch (RuntimeException e) {
      throw Log.unlessProblem("The constraint `" + name + "` threw", e);
    }
  }

  /** For a link that is built outside a request, the request is an empty GET. */
  private record View(Scope scope, When.@Nullable Request request)
      implements RouteConstraint.Context {
    @Override
    public String parameter() {
      return scope.parameter();
    }

    @Override
    public Map<String, String> values() {
      return scope.values();
    }

    @Override
    public boolean isLink() {
      return scope.link() || (request instanceof UrlRequest url && url.link());
    }

    @Override
    public String method() {
      return request == null ? "GET" : request.method();
    }

    @Override
    public List<String> headers(String header) {
      return request == null ? List.of() : request.headers(header);
    }

    @Override
    public List<String> query(String key) {
      return request == null ? List.of() : request.query(key);
    }
  }
}
