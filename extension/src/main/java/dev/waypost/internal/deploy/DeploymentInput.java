package dev.waypost.internal.deploy;

import dev.waypost.internal.authorization.SchemeDecorator;
import dev.waypost.internal.binding.ArgumentReader;
import dev.waypost.internal.declaration.ComponentFactory;
import dev.waypost.internal.declaration.HandlerMethod;
import dev.waypost.internal.declaration.HandlerMethodIndex;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What the host knows about an application.
 *
 * @param classes the route classes and controllers that it found or was given
 * @param plain the methods that Jersey routes to
 * @param web what the WAR says about the application, if it is in one
 */
public record DeploymentInput(
    AppRecorder app,
    Set<Class<?>> classes,
    List<PlainMethod> plain,
    ComponentFactory container,
    ArgumentReader.ParameterSupport parameters,
    HandlerMethodIndex members,
    SchemeDecorator decorator,
    SecurityConstraintCheck web) {

  /**
   * A resource method or locator of Jersey's model.
   *
   * @param path in JAX-RS syntax, from the application's root
   * @param verb null for a locator
   * @param matcher the values of a raw path, or null if it does not match
   * @see PlainRoute
   */
  public record PlainMethod(
      HandlerMethod member,
      String path,
      @Nullable String verb,
      int position,
      Function<String, @Nullable Map<String, String>> matcher,
      List<MediaType> consumes,
      List<MediaType> produces,
      boolean automatic) {}
}
