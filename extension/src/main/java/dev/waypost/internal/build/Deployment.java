package dev.waypost.internal.build;

import dev.waypost.internal.model.Member;
import dev.waypost.internal.pipeline.SchemeDecorator;
import dev.waypost.internal.read.Container;
import dev.waypost.internal.read.Members;
import dev.waypost.internal.setup.AppRecorder;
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
public record Deployment(
    AppRecorder app,
    Set<Class<?>> classes,
    List<PlainMethod> plain,
    Container container,
    Members members,
    SchemeDecorator decorator,
    WebRules web) {

  /**
   * A resource method or locator of Jersey's model.
   *
   * @param path in JAX-RS syntax, from the application's root
   * @param verb null for a locator
   * @param matcher the values of a raw path, or null if it does not match
   * @see PlainRoute
   */
  public record PlainMethod(
      Member member,
      String path,
      @Nullable String verb,
      int position,
      Function<String, @Nullable Map<String, String>> matcher,
      List<MediaType> consumes,
      List<MediaType> produces,
      boolean automatic) {}
}
