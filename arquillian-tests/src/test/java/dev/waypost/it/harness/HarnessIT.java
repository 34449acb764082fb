package dev.waypost.it.harness;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.waypost.it.host.Apart;
import dev.waypost.it.host.App;
import dev.waypost.it.host.Call;
import dev.waypost.it.host.Deployment;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.Libraries;
import dev.waypost.it.host.Needs;
import dev.waypost.it.host.OpenCall;
import dev.waypost.it.host.Reply;
import dev.waypost.it.host.Trait;
import jakarta.ejb.Stateless;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.validation.constraints.Min;
import jakarta.ws.rs.ApplicationPath;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PATCH;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Application;
import jakarta.ws.rs.core.Configuration;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.Feature;
import jakarta.ws.rs.core.FeatureContext;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.UriInfo;
import jakarta.ws.rs.ext.Provider;
import jakarta.ws.rs.sse.Sse;
import jakarta.ws.rs.sse.SseEventSink;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Set;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.glassfish.jersey.server.ResourceConfig;
import org.junit.jupiter.api.Test;

/** The harness itself, on plain JAX-RS resources. */
class HarnessIT extends HttpSuite {
  private static final List<String> MARKS = List.of("<", ">");

  private static String mark(String text) {
    return MARKS.get(0) + text + MARKS.get(1);
  }

  public static class Item {
    public int id;
    public String name;
  }

  @Path("items")
  public static class Items {
    @GET
    @Path("{id}")
    public String get(@PathParam("id") @Min(1) int id) {
      Logger.getLogger("items").info("Asked for item " + id);
      return mark(String.valueOf(id));
    }

    @PATCH
    @Produces("application/json")
    public Item patch(Item item) {
      item.id++;
      return item;
    }

    @POST
    public Response post(@Context UriInfo uri) {
      return Response.seeOther(uri.getBaseUriBuilder().path("items/1").build()).build();
    }
  }

  @Path("host")
  public static class HostFacts {
    @GET
    @Path("uri/{rest:.*}")
    public String uri(@Context UriInfo uri) {
      return uri.getRequestUri().toString();
    }

    @GET
    @Path("jersey")
    public String jersey() {
      return loads("org.glassfish.jersey.internal.inject.AbstractBinder") ? "3" : "4";
    }

    @GET
    @Path("property")
    public String property(@Context Configuration configuration) {
      return String.valueOf(configuration.getProperty("colour"));
    }

    @GET
    @Path("resource")
    public Response resource(@QueryParam("name") String name) throws IOException {
      try (InputStream in =
          Thread.currentThread().getContextClassLoader().getResourceAsStream(name)) {
        return in == null
            ? Response.status(404).build()
            : Response.ok(new String(in.readAllBytes(), StandardCharsets.UTF_8)).build();
      }
    }

    @GET
    @Path("events")
    @Produces("text/event-stream")
    public void events(@Context SseEventSink sink, @Context Sse sse) {
      sink.send(sse.newEvent("first"));
    }

    @GET
    @Path("problem")
    public Response problem() {
      return Response.status(409)
          .type("application/problem+json")
          .entity("{\"status\":409,\"detail\":\"Sold out\"}")
          .build();
    }

    private static boolean loads(String name) {
      return ResourceConfig.class.getResource("/" + name.replace('.', '/') + ".class") != null;
    }
  }

  @Needs(Trait.JAKARTA_EE)
  @ApplicationScoped
  public static class Greeter {
    public String greet() {
      return "hello";
    }
  }

  @Needs(Trait.JAKARTA_EE)
  @Stateless
  @Path("bean")
  public static class Bean {
    @Inject Greeter greeter;

    @GET
    public String get() {
      return greeter.greet();
    }
  }

  @Apart
  @Path("other")
  public static class Other {
    @GET
    public String get() {
      return "other";
    }
  }

  @Apart
  @ApplicationPath("own")
  public static class OwnApplication extends Application {
    @Override
    public Set<Class<?>> getClasses() {
      return Set.of(Other.class);
    }
  }

  @Apart
  @Provider
  public static class Broken implements Feature {
    @Override
    public boolean configure(FeatureContext context) {
      throw new IllegalStateException("Two faults:\n  one \"here\"\n      ^ & <there>");
    }
  }

  @Test
  void servesNestedClassesThatUseTheTestsStaticMembers() {
    get("/items/5").hasStatus(200).hasBody("<5>");
    head("/items/5").hasStatus(200).hasBody("");
    options("/items").hasHeaderItems("Allow", "OPTIONS", "PATCH", "POST");
    get("/other").hasStatus(404);
  }

  @Test
  void runsTheJerseyThatTheHostClaims() {
    get("/host/jersey").hasBody(host().has(Trait.JERSEY_4) ? "4" : "3");
  }

  @Test
  void bringsJsonAndValidation() {
    String item = "{\"id\":1,\"name\":\"Füller\"}";
    patch("/items", item).hasJson("{\"name\":\"Füller\", \"id\":2}");
    request("PATCH", "/items").json(item).chunked().send().hasJson("/id", 2);
    get("/items/0").hasStatus(400);
  }

  @Test
  void sendsTargetsAsWrittenAndFollowsNoRedirect() {
    get("/host/uri/a//b%2Fc;m=1?q=%41").hasBody(url("/host/uri/a//b%2Fc;m=1?q=%41"));
    Reply redirect = post("/items").hasStatus(303).hasHeader("Location", url("/items/1"));
    Call.to("GET", redirect.header("Location")).send().hasBody("<1>");
  }

  @Test
  void readsAStreamBeforeItEnds() {
    try (OpenCall events = request("GET", "/host/events").open()) {
      events.head().hasContentType("text/event-stream");
      assertThat(events.readLine()).isEqualTo("data: first");
    }
  }

  @Test
  void failsAssertionsThatDoNotHold() {
    Reply problem = get("/host/problem").isProblem(409, "Sold");
    Stream.<Runnable>of(
            () -> problem.isProblem(400),
            () -> problem.isProblem(409, "Gone"),
            () -> problem.hasJson("/status", "409"),
            () -> problem.hasJson("{\"status\":409}"),
            () -> problem.hasNoHeader("content-type"),
            () -> problem.hasBodyWithout("Sold"))
        .forEach(
            check ->
                assertThatThrownBy(check::run)
                    .isInstanceOf(AssertionError.class)
                    .hasMessageContaining("/host/problem"));
  }

  @Test
  void readsTheServersLog() {
    get("/items/77").hasStatus(200);
    assertThat(log()).contains("INFO items: Asked for item 77");
  }

  @Test
  @Needs(Trait.JAKARTA_EE)
  void runsCdiAndEjb() {
    get("/bean").hasBody("hello");
  }

  @Test
  void deploysAFurtherApplicationWithJarsResourcesAndProperties() {
    Deployment other =
        deploy(
            App.of(HostFacts.class)
                .jar("other.jar", Other.class)
                .resource("notes/a.txt", "noted")
                .property("colour", "red"));
    other.get("/other").hasBody("other");
    other.get("/host/property").hasBody("red");
    other.get("/host/resource?name=notes/a.txt").hasBody("noted");
    other.get("/items/5").hasStatus(404);
  }

  @Test
  void usesAnApplicationOfTheTestsOwn() {
    Deployment own = deploy(App.of(OwnApplication.class, Items.class));
    assertThat(own.base().getPath()).endsWith("/own");
    own.get("/other").hasBody("other");
    own.get("/items/5").hasStatus(404);
  }

  @Test
  void reportsAFailedDeploymentWithItsText() {
    assertThat(deploymentFailure(App.of(Broken.class, Other.class)))
        .contains("Two faults:\n  one \"here\"\n      ^ & <there>");
  }

  @Test
  @Needs(Trait.SERVLET)
  void putsOnlyWhatWasAskedForInTheWar() {
    String waypost = "/host/resource?name=META-INF/maven/dev.waypost/waypost/pom.properties";
    String bucket4j = "/host/resource?name=io/github/bucket4j/Bucket.class";
    get(waypost).hasStatus(200);
    get(bucket4j).hasStatus(404);

    Deployment war =
        deploy(
            App.of(HostFacts.class)
                .withoutWaypost()
                .libraries(Libraries.bucket4j())
                .withoutApplication()
                .webXml(
                    """
                    <servlet>
                      <servlet-name>jakarta.ws.rs.core.Application</servlet-name>
                    </servlet>
                    <servlet-mapping>
                      <servlet-name>jakarta.ws.rs.core.Application</servlet-name>
                      <url-pattern>/rest/*</url-pattern>
                    </servlet-mapping>
                    """)
                .basePath("rest"));
    war.get(waypost).hasStatus(404);
    war.get(bucket4j).hasStatus(200);
    war.close();
    war.get(bucket4j).hasStatus(404);
  }

  @Test
  @Needs({Trait.EMBEDDED, Trait.JERSEY_3})
  void findsEveryLibraryThatItLists() {
    assertThat(
            Stream.of(
                    Libraries.openIdConnect(),
                    Libraries.jcache(),
                    Libraries.mustache(),
                    Libraries.openTelemetry(),
                    Libraries.swagger())
                .flatMap(Stream::of))
        .allSatisfy(artifactId -> assertThat(Libraries.jar(artifactId)).isRegularFile());
  }
}
