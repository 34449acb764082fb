package dev.waypost.it.jaxrs;

import dev.waypost.Body;
import dev.waypost.Route;
import dev.waypost.it.host.Apart;
import dev.waypost.it.host.App;
import dev.waypost.it.host.HttpCaller;
import dev.waypost.it.host.HttpSuite;
import jakarta.inject.Singleton;
import jakarta.ws.rs.ApplicationPath;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.CookieParam;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.Encoded;
import jakarta.ws.rs.FormParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.HeaderParam;
import jakarta.ws.rs.MatrixParam;
import jakarta.ws.rs.NameBinding;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerResponseContext;
import jakarta.ws.rs.container.ContainerResponseFilter;
import jakarta.ws.rs.container.DynamicFeature;
import jakarta.ws.rs.container.ResourceInfo;
import jakarta.ws.rs.core.Application;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.FeatureContext;
import jakarta.ws.rs.core.PathSegment;
import jakarta.ws.rs.core.Request;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.UriInfo;
import jakarta.ws.rs.ext.ExceptionMapper;
import jakarta.ws.rs.ext.Provider;
import jakarta.ws.rs.ext.ReaderInterceptor;
import jakarta.ws.rs.ext.ReaderInterceptorContext;
import jakarta.ws.rs.ext.WriterInterceptor;
import jakarta.ws.rs.ext.WriterInterceptorContext;
import java.io.IOException;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.glassfish.jersey.server.ExtendedUriInfo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** To the rest of JAX-RS, our endpoints are resource methods like any other. */
class OrdinaryMethodsIT extends HttpSuite {
  public static class Filter {
    @PathParam("shelf")
    String shelf;

    @QueryParam("tag")
    List<String> tags;

    @HeaderParam("X-Size")
    @DefaultValue("9")
    int size;
  }

  @NameBinding
  @Retention(RetentionPolicy.RUNTIME)
  public @interface Loud {}

  @Provider
  @Loud
  public static class Loudness
      implements ContainerResponseFilter, ReaderInterceptor, WriterInterceptor {
    @Override
    public void filter(ContainerRequestContext request, ContainerResponseContext response) {
      response.getHeaders().add("X-Loud", "yes");
    }

    @Override
    public Object aroundReadFrom(ReaderInterceptorContext context) throws IOException {
      return "read " + context.proceed();
    }

    @Override
    public void aroundWriteTo(WriterInterceptorContext context) throws IOException {
      context.setEntity(context.getEntity().toString().toUpperCase(Locale.ROOT));
      context.proceed();
    }
  }

  @Provider
  public static class Naming implements DynamicFeature {
    @Override
    public void configure(ResourceInfo info, FeatureContext context) {
      String name =
          info.getResourceClass().getSimpleName() + "." + info.getResourceMethod().getName();
      context.register(new Named(name));
    }

    private record Named(String name) implements ContainerResponseFilter {
      @Override
      public void filter(ContainerRequestContext request, ContainerResponseContext response) {
        response.getHeaders().add("X-Method", name);
      }
    }
  }

  public static class SoldOut extends Exception {}

  @Provider
  public static class SoldOutMapper implements ExceptionMapper<SoldOut> {
    @Override
    public Response toResponse(SoldOut exception) {
      return Response.status(409).entity("sold out").build();
    }
  }

  static String describe(UriInfo uri, ResourceInfo info) {
    return String.join(
        "\n",
        uri.getPath(),
        uri.getPath(false),
        uri.getBaseUri().relativize(uri.getRequestUri()).toString(),
        uri.getBaseUri().relativize(uri.getAbsolutePath()).toString(),
        new TreeMap<>(uri.getPathParameters()).toString(),
        new TreeMap<>(uri.getPathParameters(false)).toString(),
        uri.getPathSegments().stream()
            .map(segment -> segment.getPath() + segment.getMatrixParameters())
            .toList()
            .toString(),
        uri.getMatchedURIs().get(0),
        uri.getMatchedResources().stream()
            .map(resource -> resource.getClass().getSimpleName().replaceAll("\\W.*", ""))
            .toList()
            .toString(),
        info.getResourceClass().getSimpleName() + "." + info.getResourceMethod().getName());
  }

  @Route("shelves/{shelf}")
  public static class Shelves {
    @PathParam("shelf")
    String shelf;

    @Context UriInfo uri;

    @POST
    @Route("all/{id:int}")
    public String all(
        @PathParam("id") int id,
        @QueryParam("q") String query,
        @HeaderParam("X-H") String header,
        @CookieParam("c") String cookie,
        @MatrixParam("m") String matrix,
        @FormParam("f") String form) {
      return String.join(" ", shelf, "" + id, query, header, cookie, matrix, form);
    }

    @GET
    @Route("bean")
    public String bean(@BeanParam Filter filter) {
      return filter.shelf + filter.tags + filter.size;
    }

    @GET
    @Route("encoded/{name}")
    public String encoded(@Encoded @PathParam("name") String name) {
      return name;
    }

    @GET
    @Route("segment/{name}")
    public String segment(@PathParam("name") PathSegment name) {
      return name.getPath() + name.getMatrixParameters();
    }

    @GET
    @Route("truth/{name}")
    public String truth(@Context ResourceInfo info) {
      return describe(uri, info);
    }

    @GET
    @Route("templates/{id:int}")
    public String templates(@Context ExtendedUriInfo extended) {
      return extended.getMatchedTemplates().stream()
              .map(template -> template.getTemplate())
              .toList()
          + " "
          + extended.getMatchedResourceLocators();
    }

    @POST
    @Route("loud")
    @Loud
    public String loud(@Body String text) {
      return text;
    }

    @GET
    @Route("typed")
    @Produces("text/plain")
    public String text() {
      return "text";
    }

    @GET
    @Route("typed")
    @Produces("application/json")
    public Map<String, String> json() {
      return Map.of("as", "json");
    }

    @PUT
    @Route("typed")
    @Consumes("text/plain")
    public void put(@Body String text) {}

    @GET
    @Route("sold")
    public String sold() throws SoldOut {
      throw new SoldOut();
    }

    @GET
    @POST
    @Route("both")
    public String both(@Context Request request, @Context ResourceInfo info) {
      return request.getMethod() + " " + info.getResourceMethod().getName();
    }

    @GET
    @Route("stage")
    @Produces("application/json")
    public CompletionStage<List<String>> stage() {
      return CompletableFuture.supplyAsync(() -> List.of("later"));
    }

    @Route("books/{book:int}")
    public Book book(int book) {
      return new Book(book);
    }
  }

  public static class Book {
    private final int id;

    Book(int id) {
      this.id = id;
    }

    @GET
    @Path("pages/{page}")
    public String page(@PathParam("shelf") String shelf, @PathParam("page") int page) {
      return shelf + " " + id + " " + page;
    }
  }

  @Route("counts/each")
  public static class EachRequest {
    private int calls;

    @GET
    public String get() {
      return "call " + ++calls;
    }
  }

  @Route("counts/shared")
  @Singleton
  public static class Shared {
    private int calls;

    @GET
    public String get() {
      return "call " + ++calls;
    }
  }

  @Apart
  @ApplicationPath("api")
  public static class Listing extends Application {
    @Override
    public Set<Class<?>> getClasses() {
      return Set.of(EachRequest.class, Shared.class);
    }
  }

  @Path("plain/{shelf}")
  public static class Plain {
    @GET
    @Path("truth/{name}")
    public String truth(@Context UriInfo uri, @Context ResourceInfo info) {
      return describe(uri, info);
    }
  }

  @Test
  void everyKindOfParameterArrives() {
    request("POST", "/shelves/top/all/5;m=matrix?q=query")
        .header("X-H", "header")
        .header("Cookie", "c=cookie")
        .form("f=form")
        .send()
        .hasBody("top 5 query header cookie matrix form");
    get("/shelves/top/bean?tag=a&tag=b").hasBody("top[a, b]9");
    get("/shelves/top/encoded/a%20b").hasBody("a%20b");
    get("/shelves/top/segment/pen;colour=red").hasBody("pen{colour=[red]}");
  }

  @ParameterizedTest
  @ValueSource(strings = {"top/truth/pen", "t%20p/truth/a%25b?x=1", "top;a=1/truth/pen;b=2"})
  void uriInfoAndResourceInfoSayWhatTheyWouldOfAPlainResource(String rest) {
    String plain = get("/plain/" + rest).hasStatus(200).body();
    get("/shelves/" + rest).hasBody(plain.replace("plain", "shelves").replace("Plain", "Shelves"));
  }

  @Test
  void jerseysOwnViewShowsOneCleanTemplate() {
    get("/shelves/top/templates/1").hasBody("[/, /shelves/{shelf}/templates/{id}] []");
  }

  @Test
  void theGateIsNoPathOfTheApplications() {

    get("/application.wadl").hasBodyContaining("plain/{shelf}").hasBodyWithout("{waypost");
  }

  @Test
  void nameBoundProvidersRunWhereTheyAreBound() {
    request("POST", "/shelves/top/loud")
        .body("text/plain", "hello")
        .send()
        .hasBody("READ HELLO")
        .hasHeader("X-Loud", "yes");
    get("/shelves/top/bean").hasNoHeader("X-Loud");
  }

  @Test
  void aDynamicFeatureSeesTheRealMethod() {
    get("/shelves/top/bean").hasHeader("X-Method", "Shelves.bean");
    post("/shelves/top/both").hasHeader("X-Method", "Shelves.both").hasBody("POST both");
    get("/shelves/top/both").hasBody("GET both");
  }

  @Test
  void mediaTypesAreNegotiated() {
    request("GET", "/shelves/top/typed").accept("text/plain").send().hasBody("text");
    request("GET", "/shelves/top/typed")
        .accept("text/plain;q=0.1, application/*")
        .send()
        .hasJson("/as", "json");
    request("GET", "/shelves/top/typed").accept("image/png").send().isProblem(406);
    put("/shelves/top/typed", "{}").isProblem(415);
  }

  @Test
  void exceptionMappersAndStagesWork() {
    get("/shelves/top/sold").hasStatus(409).hasBody("sold out");
    get("/shelves/top/stage").hasJson("[\"later\"]");
  }

  @Test
  void eachRequestHasItsOwnInstanceWhetherTheClassIsFoundOrListed() {
    for (HttpCaller application : List.of(this, deploy(App.of(Listing.class)))) {
      for (int call = 1; call <= 2; call++) {
        application.get("/counts/each").hasBody("call 1");
        application.get("/counts/shared").hasBody("call " + call);
      }
    }
  }

  @Test
  void aLocatorHandsOnToJersey() {
    get("/shelves/top/books/3/pages/4").hasBody("top 3 4");
    get("/shelves/top/books/3/covers").isProblem(404);
    delete("/shelves/top/books/3/pages/4").hasStatus(405);
  }
}
