package dev.waypost.it.stock;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.AppBuilder;
import dev.waypost.Links;
import dev.waypost.Route;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.App;
import dev.waypost.it.host.Call;
import dev.waypost.it.host.Host;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.OnHosts;
import dev.waypost.it.host.Reply;
import dev.waypost.it.host.Trait;
import dev.waypost.pipeline.Problem;
import dev.waypost.rest.Fields;
import dev.waypost.rest.Formats;
import dev.waypost.rest.Page;
import dev.waypost.rest.Paging;
import dev.waypost.rest.Results;
import jakarta.json.Json;
import jakarta.json.JsonObject;
import jakarta.json.JsonValue;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.HeaderParam;
import jakarta.ws.rs.PATCH;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.Feature;
import jakarta.ws.rs.core.FeatureContext;
import jakarta.ws.rs.core.Link;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.UriInfo;
import jakarta.ws.rs.ext.Provider;
import jakarta.xml.bind.annotation.XmlRootElement;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import org.glassfish.jersey.message.GZipEncoder;
import org.glassfish.jersey.server.JSONP;
import org.glassfish.jersey.server.filter.EncodingFilter;
import org.junit.jupiter.api.Test;

class RestIT extends HttpSuite {
  @XmlRootElement
  public static class Product {
    public int id;
    public String name;
    public String note;
    public BigDecimal price = new BigDecimal("12345678901234567890.10");
    public List<String> tags = List.of("a");

    static Product of(int id) {
      Product product = new Product();
      product.id = id;
      product.name = "Füller " + id;
      return product;
    }
  }

  public static class Store {
    List<Integer> find(int skip, int take) {
      return IntStream.range(0, count()).skip(skip).limit(take).boxed().toList();
    }

    int count() {
      return 45;
    }
  }

  @Route("numbers")
  @Produces("application/json")
  public static class Numbers {
    private final Store store = new Store();

    static final Paging PAGING = Paging.of(20).maxSize(30);

    @GET
    public Response list(@Context UriInfo uri) {
      Page page = PAGING.read(uri);
      return page.response(store.find(page.skip(), page.take()), store.count());
    }

    @GET
    @Route("none")
    public Response none(@Context UriInfo uri) {
      return PAGING.read(uri).response(List.of(), 0);
    }
  }

  @Route("products")
  @Produces({"application/json", "application/xml;qs=0.5"})
  public static class Products {
    @GET
    @Produces("application/json")
    public List<Product> list() {
      return List.of(Product.of(1), Product.of(2));
    }

    @GET
    @Route(value = "{id:int}", name = "product")
    public Product get(int id) {
      if (id == 0) {
        throw Problem.of(404, "No such product.").toException();
      }
      return Product.of(id);
    }

    @POST
    public Response create(Product product, @Context Links links) {
      return Results.createdAtRoute(links, "product", Map.of("id", product.id), product);
    }

    @GET
    @Route("newest")
    public Response newest(@Context Links links) {
      return Results.redirectToRoute(links, "product", Map.of("id", 9));
    }
  }

  @Route("plain")
  public static class Plain {
    @GET
    @Route("accept")
    @Produces("application/json")
    public String accept(@HeaderParam("Accept") String accept) {
      return accept;
    }

    @GET
    @Route("terms")
    public Response terms() throws IOException {
      File file = File.createTempFile("terms", ".txt");
      file.deleteOnExit();
      Files.writeString(file.toPath(), "terms");
      return Response.ok(file, "text/plain")
          .header("Content-Disposition", "attachment; filename=terms.txt")
          .build();
    }

    @DELETE
    @Route("{id:int}")
    public void delete(int id) {}

    @GET
    @Route("script")
    @JSONP(callback = "show")
    @Produces("application/javascript")
    public Map<String, Integer> script() {
      return Map.of("id", 1);
    }

    @PATCH
    @Route("{id:int}")
    @Consumes("application/merge-patch+json")
    @Produces("application/json")
    public String patch(int id, InputStream body) {
      JsonValue patch = Json.createReader(body).readValue();
      return Json.createMergePatch(patch).apply(load(id)).toString();
    }

    private static JsonObject load(int id) {
      return Json.createObjectBuilder().add("id", id).add("name", "pen").add("note", "old").build();
    }
  }

  @Provider
  public static class Compression implements Feature {
    @Override
    public boolean configure(FeatureContext context) {
      context.register(EncodingFilter.class).register(GZipEncoder.class);
      return true;
    }
  }

  public static class Setup implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      app.use(Formats.of("json", "application/json").and("xml", "application/xml"));
      Fields fields = Fields.of("id", "name", "note", "price");
      app.group("shop", shop -> shop.add(Products.class).use(fields));
    }
  }

  /** Tomcat gets no JSON-P here, so that Fields runs on Jackson there. */
  @Override
  protected App app() {
    return host().has(Trait.SERVLET, Trait.PLAIN_JERSEY)
        ? super.app().libraries("jakarta.json-api")
        : super.app();
  }

  private Map<String, String> links(Reply reply) {
    Map<String, String> links = new HashMap<>();
    for (String text : reply.header("Link").split(", ")) {
      Link link = Link.valueOf(text);
      links.put(link.getRel(), link.getUri().toString().replace(url("/numbers"), ""));
    }
    return links;
  }

  @Test
  void aPageHasItsTotalAndFourLinks() {
    Reply reply =
        get("/numbers?q=a%26b%2C+c&Page=2&pageSize=10")
            .hasJson("[10,11,12,13,14,15,16,17,18,19]")
            .hasHeader("X-Total-Count", "45");
    assertThat(links(reply))
        .isEqualTo(
            Map.of(
                "first",
                "?q=a%26b%2C+c&page=1&pageSize=10",
                "prev",
                "?q=a%26b%2C+c&page=1&pageSize=10",
                "next",
                "?q=a%26b%2C+c&page=3&pageSize=10",
                "last",
                "?q=a%26b%2C+c&page=5&pageSize=10"));
  }

  @Test
  void followingNextVisitsEveryItemOnceAndEndsAtLast() {
    Map.of("?pageSize=15", 0, "?page=", 0, "?skip=3&take=7", 3, "?take=44", 0)
        .forEach(
            (start, from) -> {
              List<Integer> seen = new ArrayList<>();
              String last = links(get("/numbers" + start)).get("last");
              String visited = null;
              for (String query = start; query != null; ) {
                Reply reply = get("/numbers" + query);
                reply.json().forEach(item -> seen.add(item.asInt()));
                visited = query;
                query = links(reply).get("next");
              }
              assertThat(seen).as(start).isEqualTo(IntStream.range(from, 45).boxed().toList());
              assertThat(visited).isEqualTo(last);
            });
  }

  @Test
  void pagesAtTheEdgesHaveOnlyLinksThatLeadSomewhere() {
    assertThat(links(get("/numbers"))).containsOnlyKeys("first", "next", "last");
    assertThat(links(get("/numbers?page=9").hasJson("[]")))
        .containsEntry("prev", "?page=3&pageSize=20")
        .doesNotContainKey("next");
    assertThat(links(get("/numbers?skip=3&take=7"))).containsEntry("prev", "?skip=0&take=7");
    assertThat(links(get("/numbers/none").hasHeader("X-Total-Count", "0")))
        .isEqualTo(Map.of("first", "/none?page=1&pageSize=20", "last", "/none?page=1&pageSize=20"));
  }

  @Test
  void theSizeIsCapped() {
    Reply reply = get("/numbers?pageSize=99999999999");
    assertThat(reply.json()).hasSize(30);
    assertThat(links(reply)).containsEntry("next", "?page=2&pageSize=30");
  }

  @Test
  void badPagingValuesAreNamed() {
    Map.of(
            "page=0",
            "page must",
            "pageSize=x",
            "pageSize must",
            "skip=-1",
            "skip must",
            "take=0",
            "take must",
            "page=1&skip=0",
            "either",
            "page=1&PAGE=2",
            "more than once",
            "page=999999999999999999",
            "at most",
            "skip=2147483647",
            "at most")
        .forEach((query, cause) -> get("/numbers?" + query).isProblem(400, cause));
  }

  @Test
  void fieldsChooseMembersOfObjectsAndLists() {
    get("/shop/products/1?fields=id,name")
        .hasContentType("application/json")
        .hasJson("{\"id\":1,\"name\":\"Füller 1\"}");
    get("/shop/products?fields=id").hasJson("[{\"id\":1},{\"id\":2}]");
    get("/shop/products/1?fields=price").hasBody("{\"price\":12345678901234567890.10}");
    get("/shop/products/1?fields=note").hasStatus(200).hasBodyWithout("id");
    get("/shop/products/1?fields=").hasBodyContaining("tags");
    request("GET", "/shop/products/1?fields=id")
        .header("Accept-Encoding", "gzip")
        .send()
        .hasJson("{\"id\":1}");
  }

  @Test
  void fieldsRefuseWhatTheyCannotDoAndLeaveErrorsWhole() {
    get("/shop/products?fields=id,tags").isProblem(400, "\"tags\"", "id, name, note, price");
    get("/shop/products/1?fields=id&format=xml").isProblem(406, "JSON");
    get("/shop/products/0?fields=id").isProblem(404, "No such product.");
  }

  @Test
  void fieldsWorkWhateverCharsetTheClientAsksFor() {
    for (String charset : List.of("UTF-16", "ISO-8859-1", "unheard-of")) {
      Function<String, Reply> call =
          query ->
              request("GET", "/shop/products/1" + query)
                  .accept("application/json;charset=" + charset)
                  .send();
      Reply whole = call.apply("");
      call.apply("?fields=id").hasStatus(whole.status());
      call.apply("?fields=id&format=json").hasStatus(whole.status());
    }
  }

  @Test
  void formatOverridesAccept() {
    request("GET", "/shop/products/1?format=XML")
        .accept("application/json")
        .send()
        .hasContentType("application/xml")
        .hasBodyContaining("<id>1</id>");
    request("GET", "/shop/products/1?format=json")
        .accept("application/xml")
        .send()
        .hasJson("/id", 1);
    request("GET", "/plain/accept?format=json")
        .accept("text/html;v=2;q=0.9")
        .send()
        .hasBody("application/json;v=2");
    get("/shop/products/1?format=yaml").isProblem(406, "\"yaml\"", "json, xml");
    get("/shop/products?format=xml").hasStatus(406);
  }

  @Test
  void theLocationOfACreatedResourceCanBeFetched() {
    Reply created =
        post("/shop/products", "{\"id\":7}")
            .hasStatus(201)
            .hasJson("/id", 7)
            .hasHeader("Location", url("/shop/products/7"));
    Call.to("GET", created.header("Location")).send().hasJson("/name", "Füller 7");
  }

  @Test
  void aRedirectNamesARoute() {
    get("/shop/products/newest").hasStatus(303).hasHeader("Location", url("/shop/products/9"));
  }

  @Test
  void anActionMayReturnAFileOrNothing() {
    get("/plain/terms").hasBody("terms").hasHeaderContaining("Content-Disposition", "terms.txt");
    delete("/plain/1").hasStatus(204).hasBody("");
  }

  @Test
  void jerseysJsonpWorks() {
    request("GET", "/plain/script")
        .accept("application/javascript")
        .send()
        .hasBody("show({\"id\":1})");
  }

  @Test
  @OnHosts({
    Host.GRIZZLY,
    Host.GRIZZLY4,
    Host.PAYARA6,
    Host.PAYARA7,
    Host.PAYARA_SERVER,
    Host.GLASSFISH
  })
  void jsonMergePatchWorks() {
    request("PATCH", "/plain/3")
        .body("application/merge-patch+json", "{\"name\":\"ink\",\"note\":null}")
        .send()
        .hasJson("{\"id\":3,\"name\":\"ink\"}");
  }

  @Test
  void jerseysCompressionWorks() throws IOException {
    Reply reply =
        request("GET", "/shop/products")
            .header("Accept-Encoding", "gzip")
            .send()
            .hasHeader("Content-Encoding", "gzip");
    assertThat(new GZIPInputStream(new ByteArrayInputStream(reply.bytes())).readAllBytes())
        .isEqualTo(get("/shop/products").bytes());
  }
}
