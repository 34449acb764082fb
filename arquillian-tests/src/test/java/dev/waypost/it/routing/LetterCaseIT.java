package dev.waypost.it.routing;

import dev.waypost.AppBuilder;
import dev.waypost.Controller;
import dev.waypost.LetterCase;
import dev.waypost.Links;
import dev.waypost.Route;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.Apart;
import dev.waypost.it.host.App;
import dev.waypost.it.host.Deployment;
import dev.waypost.it.host.HttpSuite;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.core.Context;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The settings for a path in another letter case. */
class LetterCaseIT extends HttpSuite {
  public static class Redirecting implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      app.letterCase(LetterCase.REDIRECT);
    }
  }

  @Apart
  public static class Exact implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      app.letterCase(LetterCase.EXACT);
    }
  }

  @Route("myOrders")
  public static class Orders {
    @GET
    @POST
    @Route("{code}/Lines")
    public String lines(String code) {
      return "lines of " + code;
    }

    @GET
    @Route("Files/{*path}")
    public String file(String path) {
      return path;
    }

    @GET
    @Route("café/by-{name}")
    public String cafe(String name) {
      return name;
    }
  }

  @Controller
  public static class HomeController {
    public String index() {
      return "home";
    }

    @GET
    public String about(@Context Links links) {
      return links.to(HomeController::about, Map.of()).toString();
    }
  }

  @Controller
  public static class LineItemsController {
    public String getNewest(String id) {
      return "newest " + id;
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ' ',
      textBlock =
          """
      /MYORDERS/Ab/lines /myOrders/Ab/Lines
      /myOrders/Ab/Lines/ /myOrders/Ab/Lines
      /%6DyOrders/Ab/Lines /myOrders/Ab/Lines
      /myorders/A%20b;m=1/lines?Q=a%2Bb&r /myOrders/A%20b;m=1/Lines?Q=a%2Bb&r
      /myorders/files/A/B/ /myOrders/Files/A/B/
      /myorders/CAF%C3%89/BY-Ann /myOrders/caf%C3%A9/by-Ann
      /LineItems/GETNEWEST/Ab /lineitems/getNewest/Ab
      /Home/Index /home/index
      """)
  void anotherSpellingIsA308ToTheCanonicalOne(String sent, String canonical) {
    get(sent).hasStatus(308).hasHeader("Location", url(canonical));
    get(canonical).hasStatus(200);
  }

  @Test
  void everyVerbIsRedirected() {
    post("/myorders/a/lines", "{}").hasStatus(308).hasHeader("Location", url("/myOrders/a/Lines"));
  }

  @Test
  void theRootAndWhatMatchesNothingAreNotRedirected() {
    get("/").hasBody("home");
    get("").hasBody("home");
    get("/MYORDERS/a/b/c").isProblem(404);
    delete("/MYORDERS/a/lines").isProblem(405);
  }

  @Test
  void withExactCaseAnotherSpellingMatchesNothing() {
    Deployment exact =
        deploy(App.of(Exact.class, Orders.class, HomeController.class, LineItemsController.class));
    exact.get("/myOrders/Ab/Lines").hasBody("lines of Ab");
    exact.get("/lineitems/getNewest/Ab").hasBody("newest Ab");
    exact.get("/").hasBody("home");
    exact.get("/home/about").hasStatus(200).hasBodyContaining("/home/about");
    for (String path :
        List.of(
            "/myorders/Ab/Lines",
            "/myOrders/caf%C3%A9/BY-Ann",
            "/LineItems/getNewest/Ab",
            "/lineitems/getnewest/Ab",
            "/Home")) {
      exact.get(path).isProblem(404);
    }
    exact.delete("/myorders/Ab/Lines").isProblem(404);
  }
}
