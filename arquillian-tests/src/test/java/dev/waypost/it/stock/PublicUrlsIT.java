package dev.waypost.it.stock;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.AppBuilder;
import dev.waypost.LetterCase;
import dev.waypost.Route;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.Reply;
import dev.waypost.middleware.HttpsOnly;
import dev.waypost.rest.Paging;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerResponseContext;
import jakarta.ws.rs.container.ContainerResponseFilter;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.UriInfo;
import jakarta.ws.rs.ext.Provider;
import java.net.URI;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Every URL that Waypost writes starts at the configured base. */
class PublicUrlsIT extends HttpSuite {
  private static final String ROOT = "https://shop.example:8443/store";

  @Route("numbers")
  public static class Numbers {
    @GET
    public Response list(@Context UriInfo uri) {
      return Paging.of(1).read(uri).response("one", 3);
    }
  }

  @Path("plain")
  public static class PlainNumbers {
    @GET
    public Response list(@Context UriInfo uri) {
      return Paging.of(1).read(uri).response("one", 3);
    }
  }

  @Provider
  public static class LinkReader implements ContainerResponseFilter {
    @Override
    public void filter(ContainerRequestContext request, ContainerResponseContext response) {
      response.getHeaders().add("X-Links", response.getLinks().size());
      if (response.hasLink("next")) {
        response.getHeaders().add("X-Next-Host", response.getLink("next").getUri().getHost());
      }
    }
  }

  public static class Setup implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      app.baseUri(URI.create(ROOT + "/")).letterCase(LetterCase.REDIRECT);
      app.use("secure", HttpsOnly.create().redirectTo(443));
    }
  }

  private static List<String> relations(Reply reply) {
    return Stream.of(reply.headers("Link").get(0).split(", "))
        .map(link -> link.replaceAll(".*rel=|\"", ""))
        .toList();
  }

  @Test
  void redirectsLeadToTheBase() {
    get("/NUMBERS?a=%20").hasStatus(308).hasHeader("Location", ROOT + "/numbers?a=%20");
    get("/secure/a%20b;m=1?q").hasStatus(308).hasHeader("Location", ROOT + "/secure/a%20b;m=1?q");
  }

  @Test
  void pageLinksLeadToTheBaseAndAFilterCanReadThem() {
    for (String path : List.of("/numbers", "/plain")) {
      get(path + "?q=a%2Cb%26&page=2")
          .hasHeaderContaining(
              "Link", "<" + ROOT + path + "?q=a%2Cb%26&page=3&pageSize=1>; rel=\"next\"")
          .hasHeader("X-Links", "4")
          .hasHeader("X-Next-Host", "shop.example");
    }
  }

  @Test
  void aLongQueryCostsTheOtherLinksBeforeNext() {
    String page = "/numbers?page=2&q=";
    assertThat(relations(get(page + "x")))
        .containsExactlyInAnyOrder("first", "prev", "next", "last");
    assertThat(relations(get(page + "x".repeat(800)))).containsExactlyInAnyOrder("prev", "next");
    assertThat(relations(get(page + "x".repeat(2500)))).containsExactly("next");
    get(page + "x".repeat(3100)).isProblem(414, "Shorten the query");
  }
}
