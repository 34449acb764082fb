package dev.waypost.it.jaxrs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.AppBuilder;
import dev.waypost.Controller;
import dev.waypost.Route;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.Apart;
import dev.waypost.it.host.App;
import dev.waypost.it.host.Deployment;
import dev.waypost.it.host.HttpCaller;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.pipeline.ActionContext;
import dev.waypost.pipeline.ActionFilter;
import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Use;
import dev.waypost.security.Authorize;
import jakarta.ws.rs.ApplicationPath;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerRequestFilter;
import jakarta.ws.rs.container.PreMatching;
import jakarta.ws.rs.core.Configuration;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.Feature;
import jakarta.ws.rs.core.FeatureContext;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.SecurityContext;
import jakarta.ws.rs.core.UriInfo;
import jakarta.ws.rs.ext.ExceptionMapper;
import jakarta.ws.rs.ext.Provider;
import jakarta.ws.rs.ext.Providers;
import java.security.Principal;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import org.glassfish.jersey.server.ExtendedResourceContext;
import org.glassfish.jersey.server.ResourceConfig;
import org.glassfish.jersey.server.model.ModelProcessor;
import org.glassfish.jersey.server.model.ResourceModel;
import org.glassfish.jersey.server.monitoring.ApplicationEvent;
import org.glassfish.jersey.server.monitoring.ApplicationEventListener;
import org.glassfish.jersey.server.monitoring.RequestEvent;
import org.glassfish.jersey.server.monitoring.RequestEventListener;
import org.junit.jupiter.api.Test;

/** None of Waypost's plumbing shows, whether or not the application uses it. */
class UnnoticedIT extends HttpSuite {
  /** Notes every path that a model processor or a listener is shown. */
  public static class Observer implements ModelProcessor, ApplicationEventListener {
    static final Set<String> SEEN = new ConcurrentSkipListSet<>();

    static ResourceModel note(ResourceModel model) {
      model.getResources().forEach(root -> SEEN.add(String.valueOf(root.getPath())));
      model.getRootResources().forEach(root -> SEEN.add(root.getPath()));
      return model;
    }

    @Override
    public ResourceModel processResourceModel(ResourceModel model, Configuration configuration) {
      return note(model);
    }

    @Override
    public ResourceModel processSubResource(ResourceModel model, Configuration configuration) {

      return model;
    }

    @Override
    public void onEvent(ApplicationEvent event) {
      if (event.getResourceModel() != null) {
        note(event.getResourceModel());
      }
    }

    @Override
    public RequestEventListener onRequest(RequestEvent event) {
      return null;
    }
  }

  @Provider
  public static class Observing implements Feature {
    @Override
    public boolean configure(FeatureContext context) {
      context.register(new Observer());
      return true;
    }
  }

  /** With the header X-Broken, a security context that cannot say who is calling. */
  @Provider
  @PreMatching
  public static class Callers implements ContainerRequestFilter {
    @Override
    public void filter(ContainerRequestContext request) {
      request.setSecurityContext(new Caller(request.getHeaderString("X-Broken") != null));
    }
  }

  public record Caller(boolean broken) implements SecurityContext {
    @Override
    public Principal getUserPrincipal() {
      if (broken) {
        throw new IllegalStateException("The caller was asked for.");
      }
      return () -> "ann";
    }

    @Override
    public boolean isUserInRole(String role) {
      return false;
    }

    @Override
    public boolean isSecure() {
      return false;
    }

    @Override
    public String getAuthenticationScheme() {
      return "test";
    }
  }

  @Provider
  public static class Mapper implements ExceptionMapper<Exception> {
    @Override
    public Response toResponse(Exception exception) {
      return exception instanceof WebApplicationException answer
          ? answer.getResponse()
          : Response.serverError().build();
    }
  }

  @Path("plain")
  public static class Plain {
    @GET
    public String model(@Context ExtendedResourceContext resources) {
      ResourceModel model = Observer.note(resources.getResourceModel());
      model
          .getRuntimeResourceModel()
          .getRuntimeResources()
          .forEach(root -> Observer.SEEN.add(String.valueOf(root.getResources().get(0).getPath())));
      return Observer.SEEN.toString();
    }

    @GET
    @Path("mapper")
    public String mapper(@Context Providers providers, @QueryParam("of") String type)
        throws ClassNotFoundException {
      Object mapper = providers.getExceptionMapper(Class.forName(type).asSubclass(Throwable.class));
      return mapper == null ? "none" : mapper.getClass().getName();
    }

    @Path("open")
    public Object open() {
      return new Middle();
    }

    @Path("guarded")
    public Object guarded() {
      return new GuardedMiddle();
    }

    @Path("filtered")
    public Object filtered() {
      return new FilteredMiddle();
    }
  }

  public static class Middle {
    @Path("leaf")
    public Object leaf() {
      return new Leaf();
    }
  }

  @Authorize(roles = "admin")
  public static class GuardedMiddle extends Middle {}

  @Use(Shouting.class)
  public static class FilteredMiddle extends Middle {}

  public static class Shouting implements ActionFilter {
    @Override
    public Object around(ActionContext action) throws Exception {
      return action.proceed() + "!";
    }
  }

  public static class Leaf {
    @GET
    public String get() {
      return "leaf";
    }
  }

  @Apart
  @Route("ours")
  public static class Ours {
    @Route("open")
    public Middle open() {
      return new Middle();
    }

    @GET
    @Route("caller")
    public String caller(@Context Exchange exchange) {
      return exchange.identity().orElseThrow().getName();
    }
  }

  @Apart
  @Controller
  public static class HomeController {
    @Context UriInfo uri;

    public String index() {
      return "at " + uri.getPath();
    }
  }

  @Apart
  @Controller
  public static class SharedController extends HomeController {}

  @Apart
  public static class Setup implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      app.route("default", "{controller}/{action}");
    }
  }

  @Apart
  @ApplicationPath("api")
  public static class Listing extends ResourceConfig {
    public Listing() {
      super(
          Plain.class,
          Observing.class,
          Callers.class,
          Mapper.class,
          Ours.class,
          HomeController.class);
      register(Setup.class).register(new SharedController());
    }
  }

  private static void showsNothing(HttpCaller application) {
    application.get("/plain").hasBodyContaining("plain").hasBodyWithout("waypost:");
    application
        .get("/application.wadl?detail=true")
        .hasBodyContaining("plain")
        .hasBodyWithout("waypost:");
    application.get("/plain/mapper?of=java.lang.Exception").hasBody(Mapper.class.getName());
    application.get("/plain/mapper?of=java.lang.RuntimeException").hasBody(Mapper.class.getName());
    application.get("/plain/mapper?of=java.lang.Error").hasBody("none");
    application.request("GET", "/plain/open/leaf").header("X-Broken", "1").send().hasBody("leaf");
  }

  @Test
  void unused() {
    showsNothing(this);
  }

  @Test
  void aGuardThatOnlyARequestRevealsHoldsForAMethodThatWasOpenBefore() {
    get("/plain/open/leaf").hasBody("leaf");
    get("/plain/guarded/leaf").hasStatus(403);
    get("/plain/open/leaf").hasBody("leaf");
  }

  @Test
  void soDoesAnActionFilter() {
    Deployment fresh = deploy(app());
    fresh.get("/plain/open/leaf").hasBody("leaf");
    fresh.get("/plain/filtered/leaf").hasBody("leaf!");
    fresh.get("/plain/open/leaf").hasBody("leaf");
  }

  @Test
  void used() {
    Deployment app = deploy(App.of(Listing.class));
    showsNothing(app);
    app.get("/plain/guarded/leaf").hasStatus(403);
    app.request("GET", "/ours/open/leaf").header("X-Broken", "1").send().hasBody("leaf");
    app.get("/ours/caller").hasBody("ann");
    app.get("/home/index").hasBody("at home/index");
    app.get("/shared/index").hasBody("at shared/index");
    assertThat(app.log()).doesNotContain("will be ignored", "dev.waypost.internal");
  }
}
