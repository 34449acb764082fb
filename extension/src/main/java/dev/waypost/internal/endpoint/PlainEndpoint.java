package dev.waypost.internal.endpoint;

import dev.waypost.internal.declaration.HandlerMethod;
import dev.waypost.internal.declaration.JaxRsPath;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** A method that Jersey routes to by {@code @Path}. */
public final class PlainEndpoint extends AbstractEndpoint {
  private final Set<String> verbs;
  private final String path;

  /** The path is in JAX-RS syntax, from the application's root. */
  public PlainEndpoint(
      HandlerMethod member,
      EndpointPipeline plan,
      List<MiddlewareRegistration> global,
      Set<String> verbs,
      String path) {
    super(member, plan, global);
    this.verbs = verbs;
    this.path = path;
  }

  @Override
  public Set<String> httpMethods() {
    return verbs;
  }

  @Override
  public String template() {
    return JaxRsPath.clean(path);
  }

  @Override
  public String pattern() {
    return path;
  }

  @Override
  public Optional<String> name() {
    return Optional.empty();
  }

  @Override
  public List<String> versions() {
    return List.of();
  }
}
