package dev.waypost.internal.links;

import dev.waypost.Links;
import dev.waypost.internal.pipeline.DefaultExchange;
import dev.waypost.internal.pipeline.RuntimeHost;
import dev.waypost.internal.support.PublicRoot;
import java.io.Serializable;
import java.net.URI;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** An application's {@link Links}. */
public final class DefaultLinks implements Links {
  private final RuntimeHost host;
  private volatile @Nullable LinkBuilder builder;

  public DefaultLinks(RuntimeHost host) {
    this.host = host;
  }

  @Override
  public URI to(String routeName, Map<String, ?> values) {
    return link(ambient -> builder().toRoute(routeName, values, ambient));
  }

  @Override
  public <C> URI to(Method0<C> method, Map<String, ?> values) {
    return toMethod(method, values);
  }

  @Override
  public <C, P> URI to(Method1<C, P> method, Map<String, ?> values) {
    return toMethod(method, values);
  }

  @Override
  public <C, P, Q> URI to(Method2<C, P, Q> method, Map<String, ?> values) {
    return toMethod(method, values);
  }

  @Override
  public <C, P, Q, R> URI to(Method3<C, P, Q, R> method, Map<String, ?> values) {
    return toMethod(method, values);
  }

  @Override
  public <C, P, Q, R, S> URI to(Method4<C, P, Q, R, S> method, Map<String, ?> values) {
    return toMethod(method, values);
  }

  @Override
  public URI toAction(String controller, String action, Map<String, ?> values) {
    return link(ambient -> builder().toAction(controller, action, values, ambient));
  }

  private URI toMethod(Serializable method, Map<String, ?> values) {
    return link(ambient -> builder().toMethod(MethodReference.of(method), values, ambient));
  }

  private URI link(Function<LinkBuilder.Ambient, LinkBuilder.LinkTarget> target) {
    DefaultExchange current = host.current();
    LinkBuilder.Ambient ambient =
        current == null
            ? new LinkBuilder.Ambient(Map.of(), null)
            : new LinkBuilder.Ambient(
                current.routing().ambientValues(), current.routing().routeRequest());
    return target.apply(ambient).under(root(host));
  }

  /** What links start with, with no trailing slash. */
  public static String root(RuntimeHost host) {
    DefaultExchange current = host.current();
    URI base = host.table().settings().baseUri();
    if (base == null && current != null) {
      return PublicRoot.of(current).prefix();
    }
    return base != null ? PublicRoot.prefix(base) : host.rootPath().replaceFirst("/$", "");
  }

  /** Made on first use, as many applications build no link. Two threads may each make one. */
  private LinkBuilder builder() {
    LinkBuilder known = builder;
    if (known == null) {
      known = new LinkBuilder(host.table());
      builder = known;
    }
    return known;
  }
}
