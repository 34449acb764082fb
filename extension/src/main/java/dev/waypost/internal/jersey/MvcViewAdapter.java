package dev.waypost.internal.jersey;

import dev.waypost.Area;
import dev.waypost.internal.support.OptionalLibraries;
import dev.waypost.pipeline.Endpoint;
import dev.waypost.pipeline.Exchange;
import dev.waypost.rest.View;
import jakarta.ws.rs.Priorities;
import jakarta.ws.rs.core.FeatureContext;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.MultivaluedMap;
import jakarta.ws.rs.ext.WriterInterceptor;
import jakarta.ws.rs.ext.WriterInterceptorContext;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.glassfish.jersey.server.mvc.MvcFeature;
import org.glassfish.jersey.server.mvc.Viewable;
import org.glassfish.jersey.server.spi.Container;
import org.glassfish.jersey.server.spi.ContainerLifecycleListener;

/** Hands a {@link View} to Jersey MVC, and stops an application that has views and no engine. */
record MvcViewAdapter(JerseyHost host) implements ContainerLifecycleListener {
  private static final String MVC_FEATURE = "org.glassfish.jersey.server.mvc.MvcFeature";

  static void register(FeatureContext context, JerseyHost host) {
    context.register(new MvcViewAdapter(host));
    if (OptionalLibraries.isPresent(MVC_FEATURE)) {
      context.register(new ToViewable(host), Priorities.ENTITY_CODER);
    }
  }

  @Override
  public void onStartup(Container container) {
    List<String> methods =
        host.table().listing().stream()
            .filter(endpoint -> isView(endpoint.method().getGenericReturnType()))
            .map(endpoint -> endpoint.resourceClass().getName() + "." + endpoint.method().getName())
            .distinct()
            .toList();
    if (!methods.isEmpty()
        && !(OptionalLibraries.isPresent(MVC_FEATURE) && ToViewable.hasEngine(host))) {
      throw new IllegalStateException(
          "Nothing can render the View of "
              + String.join(", ", methods)
              + ". Add org.glassfish.jersey.ext:jersey-mvc with an engine, such as jersey-mvc-mustache,"
              + " and register the engine's feature, such as MustacheMvcFeature.");
    }
  }

  private static boolean isView(Type type) {
    return type == View.class
        || (type instanceof ParameterizedType stage
            && stage.getActualTypeArguments()[0] == View.class);
  }

  @Override
  public void onReload(Container container) {
    // The new application is checked when it starts.
  }

  @Override
  public void onShutdown(Container container) {
    // Nothing is held.
  }

  /** A class apart, so that Jersey MVC is loaded only where it is present. */
  private record ToViewable(JerseyHost host) implements WriterInterceptor {
    static boolean hasEngine(JerseyHost host) {
      return host.configuration().isRegistered(MvcFeature.class);
    }

    @Override
    public void aroundWriteTo(WriterInterceptorContext context) throws IOException {
      if (!(context.getEntity() instanceof View view)) {
        context.proceed();
        return;
      }
      Endpoint endpoint =
          host.context(Exchange.class)
              .endpoint()
              .orElseThrow(
                  () ->
                      new IllegalStateException(
                          "A View needs an endpoint. Without one, use Jersey's Viewable."));
      context.setEntity(new Viewable(template(view, endpoint), view.model()));
      context.setType(Viewable.class);
      context.setGenericType(Viewable.class);
      context.setMediaType(MediaType.TEXT_HTML_TYPE);
      HtmlStream html = new HtmlStream(context.getOutputStream(), context.getHeaders());
      context.setOutputStream(html);
      context.proceed();
      html.label();
    }

    /** Area and controller in lower case, then the action as declared: /admin/products/index. */
    private static String template(View view, Endpoint endpoint) {
      String name = view.name().orElseGet(endpoint::action);
      String area = endpoint.annotation(Area.class).map(found -> "/" + found.value()).orElse("");
      String folder = (area + "/" + endpoint.controller()).toLowerCase(Locale.ROOT);
      return name.startsWith("/") ? name : folder + "/" + name;
    }
  }

  /**
   * Jersey MVC sets the type from the method's {@code @Produces}, or a wildcard, and then writes.
   */
  private static final class HtmlStream extends FilterOutputStream {
    private final MultivaluedMap<String, Object> headers;
    private boolean labelled;

    HtmlStream(OutputStream out, MultivaluedMap<String, Object> headers) {
      super(out);
      this.headers = headers;
    }

    void label() {
      if (!labelled) {
        labelled = true;
        Object set = headers.getFirst(HttpHeaders.CONTENT_TYPE);
        Map<String, String> parameters =
            set == null ? Map.of() : MediaType.valueOf(set.toString()).getParameters();
        headers.putSingle(
            HttpHeaders.CONTENT_TYPE,
            MediaType.TEXT_HTML_TYPE.withCharset(
                parameters.getOrDefault(MediaType.CHARSET_PARAMETER, "UTF-8")));
      }
    }

    @Override
    public void write(int value) throws IOException {
      label();
      out.write(value);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
      label();
      out.write(bytes, offset, length);
    }

    @Override
    public void flush() throws IOException {
      label();
      out.flush();
    }
  }
}
