package dev.waypost.it.jaxrs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.AppBuilder;
import dev.waypost.Route;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.Apart;
import dev.waypost.it.host.App;
import dev.waypost.it.host.Deployment;
import dev.waypost.it.host.Host;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.Needs;
import dev.waypost.it.host.OnHosts;
import dev.waypost.it.host.Reply;
import dev.waypost.it.host.Trait;
import dev.waypost.pipeline.Middleware;
import dev.waypost.security.Authorize;
import jakarta.annotation.Priority;
import jakarta.servlet.GenericServlet;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.ws.rs.Encoded;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerRequestFilter;
import jakarta.ws.rs.container.PreMatching;
import jakarta.ws.rs.core.Application;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.Feature;
import jakarta.ws.rs.core.FeatureContext;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.PathSegment;
import jakarta.ws.rs.core.UriInfo;
import jakarta.ws.rs.ext.Provider;
import jakarta.ws.rs.sse.Sse;
import jakarta.ws.rs.sse.SseEventSink;
import java.io.IOException;
import org.glassfish.hk2.utilities.binding.AbstractBinder;
import org.glassfish.jersey.server.ServerProperties;
import org.glassfish.jersey.server.monitoring.ApplicationEvent;
import org.glassfish.jersey.server.monitoring.ApplicationEventListener;
import org.glassfish.jersey.server.monitoring.RequestEvent;
import org.glassfish.jersey.server.monitoring.RequestEventListener;
import org.glassfish.jersey.server.spi.internal.ResourceMethodInvocationHandlerProvider;
import org.junit.jupiter.api.Test;

/** What Waypost takes for granted of Jersey, where no test of a feature would show a change. */
class JerseyAssumptionsIT extends HttpSuite {
  public static class Setup implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      app.use(
          Middleware.before(exchange -> exchange.request().getHeaders().add("X-Seen", "global")));
      app.filter(
          action -> {
            Object result = action.proceed();
            return "invoker(method)".equals(result) ? "filter(" + result + ")" : result;
          });
    }
  }

  @Provider
  @PreMatching
  @Priority(2)
  public static class Early implements ContainerRequestFilter {
    @Override
    public void filter(ContainerRequestContext request) {
      request.getHeaders().add("X-Seen", "early");
    }
  }

  @Provider
  @PreMatching
  @Priority(Integer.MAX_VALUE - 1)
  public static class Late implements ContainerRequestFilter {
    @Override
    public void filter(ContainerRequestContext request) {
      request.getHeaders().add("X-Seen", "late");
      UriInfo uri = request.getUriInfo();
      if (uri.getPath().startsWith("old/")) {
        request.setRequestUri(uri.getBaseUriBuilder().path(uri.getPath().substring(4)).build());
      }
    }
  }

  /** Stands between Jersey and one method, as a transaction library's would. */
  @Provider
  public static class OwnInvoker implements Feature {
    @Override
    public boolean configure(FeatureContext context) {
      context.register(new Binding());
      return true;
    }

    private static final class Binding extends AbstractBinder {
      @Override
      protected void configure() {
        ResourceMethodInvocationHandlerProvider provider =
            invocable ->
                invocable.getHandlingMethod().getName().equals("invoked")
                    ? (target, method, values) -> "invoker(" + method.invoke(target, values) + ")"
                    : null;
        bind(provider).to(ResourceMethodInvocationHandlerProvider.class).ranked(100);
      }
    }
  }

  @Provider
  public static class Events implements ApplicationEventListener {
    @Override
    public void onEvent(ApplicationEvent event) {}

    @Override
    public RequestEventListener onRequest(RequestEvent start) {
      return event -> start.getContainerRequest().header("X-Events", event.getType().name());
    }
  }

  @Route("ours/{shelf}")
  public static class Ours {
    @GET
    @Route("seen")
    public String seen(@Context HttpHeaders headers) {
      return headers.getHeaderString("X-Seen");
    }

    @GET
    @Route("secret")
    @Authorize
    public String secret() {
      return "secret";
    }

    @GET
    @Route("invoked")
    public String invoked() {
      return "method";
    }

    @GET
    @Route("events")
    public String events(@Context HttpHeaders headers) {
      return headers.getHeaderString("X-Events");
    }

    @Route("books/{book}")
    public Book book() {
      return new Book();
    }
  }

  @Path("plain/{shelf}")
  public static class Plain {
    @GET
    @Path("events")
    public String events(@Context HttpHeaders headers) {
      return headers.getHeaderString("X-Events");
    }

    @Path("books/{book}")
    public Book book() {
      return new Book();
    }
  }

  public static class Book {
    @GET
    @Path("pages/{page}")
    public String page(
        @PathParam("shelf") PathSegment shelf,
        @PathParam("book") PathSegment book,
        @PathParam("page") PathSegment page) {
      return shelf.getPath() + book.getPath() + book.getMatrixParameters() + page.getPath();
    }

    /** The method is new in Jakarta REST 4. */
    @GET
    @Path("template/{part}")
    public String template(@Context UriInfo uri) throws ReflectiveOperationException {
      return (String) UriInfo.class.getMethod("getMatchedResourceTemplate").invoke(uri);
    }
  }

  /** Its plain methods are copied into a resource that lacks the route. */
  @Path("mixed")
  public static class Mixed {
    @GET
    @Route("routed")
    public String routed() {
      return "routed";
    }

    @GET
    @Path("encoded/{name}")
    @Encoded
    public String encoded(@PathParam("name") String name) {
      return name;
    }

    @GET
    @Path("stream")
    @Produces(MediaType.SERVER_SENT_EVENTS)
    public void stream(@Context SseEventSink sink, @Context Sse sse) throws Exception {
      try (sink) {
        sink.send(sse.newEvent("one"));
      }
    }
  }

  @Apart
  public static class Unannotated extends Application {}

  @Override
  protected App app() {
    return super.app().property(ServerProperties.TRACING, "ON_DEMAND");
  }

  @Test
  void globalMiddlewareIsTheFirstPreMatchingFilterAndRoutingTheLast() {
    get("/old/ours/top/seen").hasBody("global,early,late");
    get("/old/ours/top/secret").hasStatus(401);
  }

  @Test
  void anApplicationsOwnInvokerRunsInsideTheActionFilters() {
    get("/ours/top/invoked").hasBody("filter(invoker(method))");
  }

  @Test
  void aListenerHearsTheEventsOfAPlainResource() {
    String plain = get("/plain/top/events").hasBodyContaining("MATCHING_START").body();
    get("/ours/top/events").hasBody(plain);
  }

  @Test
  void jerseysTracingFollowsARoute() {
    Reply reply =
        request("GET", "/ours/top/seen")
            .header("X-Jersey-Tracing-Accept", "yes")
            .header("X-Jersey-Tracing-Threshold", "TRACE")
            .send()
            .hasStatus(200);
    assertThat(reply.headers().toString()).contains("Matched method", "Ours.seen");
  }

  @Test
  void segmentsAreFoundOnBothSidesOfALocator() {
    get("/plain/top/books/emma;year=1815/pages/4").hasBody("topemma{year=[1815]}4");
    get("/ours/top/books/emma;year=1815/pages/4").hasBody("topemma{year=[1815]}4");
  }

  @Test
  @Needs(Trait.JERSEY_4)
  void theMatchedTemplateIsThatOfAPlainResource() {
    String plain = get("/plain/top/books/emma/template/1").hasBodyContaining("{book}").body();
    get("/ours/top/books/emma/template/1").hasBody(plain.replace("plain", "ours"));
  }

  @Test
  void aCopiedPlainMethodKeepsEncodedAndItsEventStream() {
    get("/mixed/encoded/a%20b").hasBody("a%20b");
    get("/mixed/stream").hasStatus(200).hasBodyContaining("data: one");
  }

  @Test
  @OnHosts({Host.TOMCAT, Host.JETTY})
  void aFilterHandsWhatNoRouteTakesToTheRestOfTheWar() {
    String webXml =
        """
        <filter>
          <filter-name>rest</filter-name>
          <filter-class>org.glassfish.jersey.servlet.ServletContainer</filter-class>
          <init-param><param-name>jakarta.ws.rs.Application</param-name><param-value>%s</param-value></init-param>
          <init-param><param-name>jersey.config.servlet.filter.forwardOn404</param-name><param-value>true</param-value></init-param>
        </filter>
        <filter-mapping><filter-name>rest</filter-name><url-pattern>/*</url-pattern></filter-mapping>
        <servlet><servlet-name>rest-of-war</servlet-name><servlet-class>%s</servlet-class></servlet>
        <servlet-mapping><servlet-name>rest-of-war</servlet-name><url-pattern>/</url-pattern></servlet-mapping>
        """
            .formatted(Unannotated.class.getName(), RestOfTheWar.class.getName());
    Deployment war =
        deploy(App.of(Unannotated.class, Ours.class, RestOfTheWar.class).webXml(webXml));
    war.at("").get("/ours/top/invoked").hasBody("method");
    war.at("").get("/ours/top/page.html").hasStatus(200).hasBody("the rest of the WAR");
  }

  @Apart
  public static class RestOfTheWar extends GenericServlet {
    @Override
    public void service(ServletRequest request, ServletResponse response) throws IOException {
      response.getWriter().print("the rest of the WAR");
    }
  }
}
