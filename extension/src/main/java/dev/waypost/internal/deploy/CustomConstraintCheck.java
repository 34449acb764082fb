package dev.waypost.internal.deploy;

import dev.waypost.When;
import dev.waypost.internal.request.UrlRequest;
import dev.waypost.internal.support.ErrorLog;
import dev.waypost.internal.template.ConstraintCheck;
import dev.waypost.internal.template.ConstraintContext;
import dev.waypost.routing.RouteConstraint;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An application's constraint, as the matcher calls it. */
record CustomConstraintCheck(String name, RouteConstraint constraint) implements ConstraintCheck {
  @Override
  public boolean test(String value, ConstraintContext scope) {
    try {
      return constraint.matches(value, new MatchContext(scope, (When.Request) scope.request()));
    } catch (RuntimeException e) {
      throw ErrorLog.unlessProblem("The constraint `" + name + "` threw", e);
    }
  }

  /** For a link that is built outside a request, the request is an empty GET. */
  private record MatchContext(ConstraintContext scope, When.@Nullable Request request)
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
