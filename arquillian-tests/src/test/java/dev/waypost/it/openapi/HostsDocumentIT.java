package dev.waypost.it.openapi;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.waypost.AppBuilder;
import dev.waypost.Route;
import dev.waypost.UrlNames;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.Apart;
import dev.waypost.it.host.App;
import dev.waypost.it.host.Call;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.Libraries;
import dev.waypost.it.host.Reply;
import dev.waypost.it.host.Trait;
import io.swagger.v3.jaxrs2.integration.resources.OpenApiResource;
import io.swagger.v3.oas.integration.SwaggerConfiguration;
import jakarta.servlet.ServletConfig;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Hosts and a naming style in the document, whichever library writes it. */
class HostsDocumentIT extends HttpSuite {
  public static class Setup implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      app.urlNames(UrlNames.KEBAB_CASE);
      app.group("", g -> g.host("{tenant:alpha}.shop.example").add(OpenCarts.class));
      app.group("", g -> g.host("admin.example:8443").add(AllCarts.class));
    }
  }

  @Route("[controller]")
  public static class OpenCarts {
    @GET
    public String list(String tenant) {
      return tenant;
    }
  }

  @Route("open-carts")
  public static class AllCarts {
    @GET
    public String all() {
      return "all";
    }
  }

  @Apart
  @Path("hosts.{type:json|yaml}")
  public static class Document extends OpenApiResource {
    public Document() {
      setOpenApiConfiguration(
          new SwaggerConfiguration()
              .scannerClass("io.swagger.v3.jaxrs2.integration.JaxrsApplicationScanner"));
    }

    @Override
    protected String getContextId(ServletConfig config) {
      return getClass().getName();
    }
  }

  @Override
  protected App app() {
    return host().has(Trait.MICROPROFILE)
        ? super.app()
        : super.app().add(Document.class).libraries(Libraries.swagger());
  }

  @Test
  void anOperationListsTheServersOfItsHosts() {
    Reply document =
        host().has(Trait.MICROPROFILE)
            ? Call.to("GET", base().resolve("/openapi").toString())
                .accept("application/json")
                .send()
            : get("/hosts.json");
    JsonNode paths = document.hasStatus(200).json().path("paths");
    List<String> names = new ArrayList<>();
    paths.fieldNames().forEachRemaining(names::add);
    names.removeIf(name -> !name.endsWith("/open-carts"));
    JsonNode operation = paths.path(names.get(0)).path("get");

    assertThat(operation.path("servers").findValuesAsText("url"))
        .anyMatch(url -> url.contains("//{tenant}.shop.example"))
        .anyMatch(url -> url.contains("//admin.example:8443"));
    assertThat(operation.findPath("variables").path("tenant").has("default")).isTrue();
    assertThat(operation.path("description").asText()).contains("`all`, on `admin.example`");
    assertThat(operation.has("parameters")).isFalse();
  }
}
