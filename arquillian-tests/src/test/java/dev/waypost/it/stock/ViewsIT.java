package dev.waypost.it.stock;

import dev.waypost.AppBuilder;
import dev.waypost.Area;
import dev.waypost.Controller;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.App;
import dev.waypost.it.host.Host;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.Libraries;
import dev.waypost.it.host.OnHosts;
import dev.waypost.middleware.ConditionalRequests;
import dev.waypost.rest.View;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.Feature;
import jakarta.ws.rs.core.FeatureContext;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.ext.Provider;
import jakarta.ws.rs.sse.Sse;
import jakarta.ws.rs.sse.SseEventSink;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.glassfish.jersey.server.mvc.Template;
import org.glassfish.jersey.server.mvc.mustache.MustacheMvcFeature;
import org.junit.jupiter.api.Test;

@OnHosts({
  Host.GRIZZLY,
  Host.TOMCAT,
  Host.JETTY,
  Host.PAYARA6,
  Host.PAYARA7,
  Host.PAYARA_SERVER,
  Host.GLASSFISH
})
class ViewsIT extends HttpSuite {
  @Controller
  public static class ProductsController {
    public View index(String name) {
      return View.of(Map.of("name", name));
    }

    @GET
    public Response create() {
      return Response.status(422).entity(View.of(Map.of("name", "new")).named("index")).build();
    }

    @GET
    public CompletionStage<View> shared() {
      return CompletableFuture.supplyAsync(() -> View.of(Map.of()).named("/shared/note"));
    }

    @GET
    @POST
    public String add(int a, int b) {
      return "" + (a + b);
    }

    @GET
    @Produces(MediaType.SERVER_SENT_EVENTS)
    public void events(@Context SseEventSink sink, @Context Sse sse) {
      sink.send(sse.newEvent("first")).thenRun(sink::close);
    }

    @GET
    @Template(name = "/products/index")
    public Map<String, String> annotated() {
      return Map.of("name", "annotated");
    }
  }

  @Controller
  @Area("Admin")
  public static class UsersController {
    public View index() {
      return View.of(Map.of());
    }
  }

  @Provider
  public static class Templates implements Feature {
    @Override
    public boolean configure(FeatureContext context) {
      context.property(MustacheMvcFeature.TEMPLATE_BASE_PATH, "/views");
      context.register(MustacheMvcFeature.class);
      return true;
    }
  }

  public static class Setup implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      app.use(ConditionalRequests.create());
      app.route("areas", "areas/{area}/{controller}/{action=Index}");
      app.route("pages", "{controller}/{action=Index}");
    }
  }

  @Override
  protected App app() {
    return super.app()
        .libraries(Libraries.mustache())
        .resource("views/products/index.mustache")
        .resource("views/admin/users/index.mustache")
        .resource("views/shared/note.mustache");
  }

  @Test
  void aViewIsNamedForItsControllerAndAction() {
    get("/Products?name=%3CF%C3%BCller%3E")
        .hasContentType("text/html")
        .hasBody("<h1>&lt;Füller&gt;</h1>");
    get("/areas/admin/users").hasBody("users");
  }

  @Test
  void aViewMayNameAnotherTemplate() {
    get("/products/create").hasStatus(422).hasBody("<h1>new</h1>");
    get("/products/shared").hasBody("note");
  }

  @Test
  void theModelIsNeverSentAsJson() {
    request("GET", "/products?name=pen")
        .accept("application/json")
        .send()
        .hasContentType("text/html")
        .hasBody("<h1>pen</h1>");
  }

  @Test
  void aViewGetsATag() {
    String tag = get("/products?name=pen").header("ETag");
    request("GET", "/products?name=pen").header("If-None-Match", tag).send().hasStatus(304);
  }

  @Test
  void otherActionsBindAsTheyDoWithoutJerseyMvc() {
    get("/products/add?a=1&b=2").hasBody("3");
    post("/products/add?a=1&b=2").hasBody("3");
    get("/products/events").hasBodyContaining("data: first");
  }

  @Test
  void jerseysTemplateAnnotationWorks() {
    get("/products/annotated").hasBody("<h1>annotated</h1>");
  }
}
