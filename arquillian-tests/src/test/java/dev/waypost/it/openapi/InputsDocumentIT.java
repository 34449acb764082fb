package dev.waypost.it.openapi;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.waypost.AppBuilder;
import dev.waypost.Route;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.Apart;
import dev.waypost.it.host.App;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.Libraries;
import dev.waypost.it.host.Trait;
import dev.waypost.rest.Fields;
import dev.waypost.rest.Page;
import dev.waypost.rest.Paging;
import io.swagger.v3.jaxrs2.integration.resources.OpenApiResource;
import io.swagger.v3.oas.integration.SwaggerConfiguration;
import jakarta.servlet.ServletConfig;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.HeaderParam;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.UriInfo;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.junit.jupiter.api.Test;

/** The document lists values as the converters read them, and those that helpers read. */
class InputsDocumentIT extends HttpSuite {
  @Apart
  @Path("inputs.{type:json|yaml}")
  public static class Served extends OpenApiResource {
    public Served() {
      setOpenApiConfiguration(
          new SwaggerConfiguration()
              .scannerClass("io.swagger.v3.jaxrs2.integration.JaxrsApplicationScanner")
              .resourceClasses(Set.of(Parcels.class.getName())));
    }

    @Override
    protected String getContextId(ServletConfig config) {
      return getClass().getName();
    }
  }

  public static class Setup implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      app.group("", group -> group.add(Parcels.class).use(Fields.of("id", "weight")));
    }
  }

  public enum State {
    ON_HOLD;

    public static State fromValue(String text) {
      return valueOf(text.toUpperCase(Locale.ROOT).replace('-', '_'));
    }

    @Override
    public String toString() {
      return "on-hold";
    }
  }

  public record ParcelId(UUID value) {}

  public record Search(Optional<State> state, @HeaderParam("X-Depot") int depot) {}

  @Route("parcels")
  public static class Parcels {
    private static final Paging PAGING = Paging.of(20);

    @GET
    public Response list(@Context UriInfo uri, @BeanParam Search search) {
      return page(uri).response(List.of(), 0);
    }

    private Page page(UriInfo uri) {
      return PAGING.read(uri);
    }

    @GET
    @Route("{id}")
    public Response get(ParcelId id, @Context UriInfo uri) {
      return Response.ok().build();
    }
  }

  @Override
  protected App app() {
    return host().has(Trait.MICROPROFILE)
        ? super.app()
        : super.app().add(Served.class).libraries(Libraries.swagger());
  }

  private static JsonNode parameters(JsonNode document, String path) {
    String key =
        Documents.names(document.get("paths")).stream()
            .filter(name -> name.endsWith(path))
            .findFirst()
            .orElseThrow();
    return document.get("paths").get(key).at("/get/parameters");
  }

  @Test
  void convertersAndHelpersAreDescribed() {
    JsonNode document =
        (host().has(Trait.MICROPROFILE) ? Documents.ofPayara(base()) : get("/inputs.json")).json();
    JsonNode list = parameters(document, "/parcels");
    assertThat(list.findValuesAsText("name"))
        .containsExactly("state", "X-Depot", "page", "pageSize", "skip", "take", "fields");
    assertThat(list.at("/0/schema/enum")).hasToString("[\"on-hold\"]");
    assertThat(list.at("/6/description").asText()).endsWith("id, weight.");
    JsonNode one = parameters(document, "/parcels/{id}");
    assertThat(one.findValuesAsText("name")).containsExactly("id", "fields");
    assertThat(one.at("/0/schema/format").asText()).isEqualTo("uuid");
  }
}
