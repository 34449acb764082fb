package dev.waypost.it.routing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.ActionName;
import dev.waypost.AppBuilder;
import dev.waypost.Area;
import dev.waypost.Controller;
import dev.waypost.LetterCase;
import dev.waypost.Links;
import dev.waypost.Route;
import dev.waypost.Routes;
import dev.waypost.UrlNames;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.Apart;
import dev.waypost.it.host.App;
import dev.waypost.it.host.HttpSuite;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.core.Context;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** One naming style for all controllers. */
class UrlNamesIT extends HttpSuite {
  public static class Setup implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      app.urlNames(UrlNames.KEBAB_CASE);
      app.letterCase(LetterCase.REDIRECT);
      app.route("inbox", "myInbox")
          .defaults("controller", "PurchaseOrders")
          .defaults("action", "awaitingApproval");
      app.route("areas", "{area}/{controller}/{action}");
      app.route("main", "{controller=StartPage}/{action=showAll}");
    }
  }

  @Controller
  public static class PurchaseOrdersController {
    @GET
    public String awaitingApproval() {
      return "awaiting";
    }

    @GET
    @ActionName("byHand")
    public String writtenOut() {
      return "by hand";
    }
  }

  @Controller
  public static class StartPageController {
    @GET
    public String showAll() {
      return "start";
    }
  }

  @Controller
  @Area("BackOffice")
  public static class HTMLReportController {
    @GET
    public String top10Items(@Context Links links, @Context Routes routes) {
      return Stream.of(
              links.toAction("HTMLReport", "top10Items", Map.of()),
              links.toAction("StartPage", "showAll", Map.of()),
              links.to(
                  "main", Map.of("controller", "PurchaseOrders", "action", "awaitingApproval")),
              links.to("stockitems.lowStock", Map.of()))
          .map(link -> routes.explain("GET", link.toString(), null).status() + " " + link)
          .collect(Collectors.joining(", "));
    }
  }

  @Area("BackOffice")
  @Route("asWritten/[area]/[controller]")
  public static class StockItemsController {
    @GET
    @Route(value = "[action]", name = "[controller].[action]")
    public String lowStock() {
      return "low";
    }

    @Route("shelf")
    public Shelf shelf() {
      return new Shelf();
    }
  }

  public static class Shelf {
    @GET
    @Route("[action]")
    public String topRow() {
      return "top";
    }
  }

  @Test
  void conventionRoutesAndTheirDefaultsUseTheStyle() {
    get("/purchase-orders/awaiting-approval").hasBody("awaiting");
    get("/myInbox").hasBody("awaiting");
    get("/").hasBody("start");
    get("/purchase-orders/byHand").hasBody("by hand");
    get("/purchaseorders/awaiting-approval").isProblem(404);
    get("/purchase-orders/awaitingApproval").isProblem(404);
    get("/Purchase-Orders/Awaiting-Approval")
        .hasStatus(308)
        .hasHeader("Location", url("/purchase-orders/awaiting-approval"));
  }

  @Test
  void tokensUseTheStyle() {
    get("/asWritten/back-office/stock-items/low-stock").hasBody("low");
    get("/asWritten/back-office/stock-items/shelf/top-row").hasBody("top");
  }

  @Test
  void linksTakeTheJavaNames() {
    get("/back-office/html-report/top10-items")
        .hasBody(
            Stream.of(
                    "/back-office/html-report/top10-items",
                    "/",
                    "/purchase-orders/awaiting-approval",
                    "/asWritten/back-office/stock-items/low-stock")
                .map(path -> "200 " + url(path))
                .collect(Collectors.joining(", ")));
  }

  @Test
  void wordsComeOutAsPeopleExpect() {
    assertThat(
            Stream.of(
                    "HTMLReport",
                    "getURLs",
                    "userIDsByName",
                    "exportPDFAsZip",
                    "B2BOrders",
                    "v2API",
                    "get_all",
                    "größeÄndern")
                .map(UrlNames.SNAKE_CASE::of))
        .containsExactly(
            "html_report",
            "get_urls",
            "user_ids_by_name",
            "export_pdf_as_zip",
            "b2b_orders",
            "v2_api",
            "get_all",
            "größe_ändern");
  }

  @Apart
  public static class Colliding implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      app.urlNames(name -> name.equals("showAll") ? "show/all" : name.replaceFirst("s$", ""));
    }
  }

  @Apart
  @Controller
  public static class PurchaseOrderController {
    public void line() {}

    @GET
    public void lines(int page) {}
  }

  @Test
  void namesThatCollideStopDeployment() {
    assertThat(
            deploymentFailure(
                App.of(
                    Colliding.class,
                    PurchaseOrderController.class,
                    PurchaseOrdersController.class,
                    StartPageController.class)))
        .contains(
            "are both `PurchaseOrder` in URLs",
            "are both `line` in URLs",
            "`show/all`, which is no path segment");
  }
}
