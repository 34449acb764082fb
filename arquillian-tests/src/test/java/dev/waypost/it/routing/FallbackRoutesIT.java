package dev.waypost.it.routing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.ApiVersion;
import dev.waypost.AppBuilder;
import dev.waypost.Controller;
import dev.waypost.Links;
import dev.waypost.Route;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.Apart;
import dev.waypost.it.host.App;
import dev.waypost.it.host.HttpSuite;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Context;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** What answers, and what is linked to, when several routes nearly fit. */
class FallbackRoutesIT extends HttpSuite {
  public static class Setup implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      app.route("translated", "{lang:alpha}/{controller}/{action}");
      app.route("english", "{controller}/{action}").defaults("lang", "en");
    }
  }

  @Route(fallback = true)
  public static class SinglePage {
    @GET
    @Route("")
    @Route("{**path:nonfile:regex((?i)(?!api(/|$)).*)}")
    public String page() {
      return "the page";
    }
  }

  @Controller
  public static class ShopController {
    public String index(@Context Links links, Optional<String> to) {
      return links
          .toAction("shop", "basket", to.isEmpty() ? Map.of() : Map.of("lang", to.get()))
          .toString();
    }

    @GET
    public String basket(String lang) {
      return "basket in " + lang;
    }
  }

  @Route("api/v{version}/notes/{id:int}")
  public static class Notes {
    @GET
    @ApiVersion({"1", "2"})
    public String get() {
      return "note";
    }

    @DELETE
    @ApiVersion("2")
    public void delete() {}
  }

  @Test
  void aLastRouteFollowsConventionRoutesAndLeavesTheApiIts404s() {
    get("/shop/basket").hasBody("basket in en");
    get("/").hasBody("the page");
    get("/some/deep/link").hasBody("the page");
    get("/apiary").hasBody("the page");
    for (String path : List.of("/api", "/API/nothing", "/api/v1/notes/x", "/app.js")) {
      get(path).isProblem(404);
    }
    assertThat(log()).doesNotContain("hides the controller");
  }

  @Apart
  public static class Early {
    @GET
    @Route(value = "{**path:nonfile}", order = 100)
    public void page() {}

    @GET
    @Route("{slug}")
    public void article() {}

    @GET
    @Route("{id:int}")
    public void numbered() {}
  }

  @Apart
  @Path("{any: .*}")
  public static class Anything {
    @GET
    public void get() {}
  }

  @Test
  void aRouteThatHidesAControllerIsAWarning() {
    String log = deploy(App.of(Early.class, Anything.class, ShopController.class)).log();

    for (String hider : List.of("Early.page()", "Early.article()", "Anything.get()")) {
      assertThat(log)
          .containsPattern(
              Pattern.quote(hider) + "\\s+This route hides the controller ShopController");
    }
    assertThat(log).contains("fallback = true").doesNotContain("$Early.numbered");
  }

  @Test
  void aLinkKeepsAValueThatAnotherRouteFixes() {
    get("/de/shop/index").hasBody(url("/de/shop/basket"));
    get("/shop/index").hasBody(url("/shop/basket"));
    get("/de/shop/index?to=en").hasBody(url("/shop/basket"));
  }

  @Test
  void aVerbThatOnlyAnotherVersionHasIsA405() {
    request("DELETE", "/api/v1/notes/3")
        .send()
        .isProblem(405)
        .hasHeaderItems("Allow", "GET", "HEAD", "OPTIONS");
    options("/api/v1/notes/3").hasHeaderItems("Allow", "GET", "HEAD", "OPTIONS");
    post("/api/v2/notes/3")
        .isProblem(405)
        .hasHeaderItems("Allow", "DELETE", "GET", "HEAD", "OPTIONS");
    request("DELETE", "/api/v2/notes/3").send().hasStatus(204);
    request("DELETE", "/api/v9/notes/3").send().isProblem(400, "version");
  }
}
