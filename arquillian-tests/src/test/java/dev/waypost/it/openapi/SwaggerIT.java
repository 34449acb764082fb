package dev.waypost.it.openapi;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.Route;
import dev.waypost.it.host.App;
import dev.waypost.it.host.Libraries;
import dev.waypost.it.host.Needs;
import dev.waypost.it.host.Reply;
import dev.waypost.it.host.Trait;
import dev.waypost.security.Authorize;
import io.swagger.v3.core.filter.AbstractSpecFilter;
import io.swagger.v3.core.model.ApiDescription;
import io.swagger.v3.jaxrs2.integration.resources.OpenApiResource;
import io.swagger.v3.oas.annotations.Hidden;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.ArraySchema;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import io.swagger.v3.oas.integration.SwaggerConfiguration;
import io.swagger.v3.oas.models.PathItem;
import jakarta.servlet.ServletConfig;
import jakarta.ws.rs.ApplicationPath;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Application;
import jakarta.ws.rs.core.Response;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The document that swagger-core's resource serves. */
@Needs(Trait.PLAIN_JERSEY)
class SwaggerIT extends DocumentSuite {
  @ApplicationPath("api")
  public static class Api extends Application {}

  /**
   * Names its classes, as a scan of this class path would find those of every test. It has a path
   * of its own because Jetty hands Jersey whatever inherits one.
   */
  @Path("configured.{type:json|yaml}")
  public static class Configured extends OpenApiResource {
    final SwaggerConfiguration settings =
        new SwaggerConfiguration()
            .scannerClass("io.swagger.v3.jaxrs2.integration.JaxrsApplicationScanner")
            .resourceClasses(
                Stream.of(Library.Hours.class, Library.Members.class, Library.Books.class)
                    .map(Class::getName)
                    .collect(Collectors.toSet()));

    public Configured() {
      setOpenApiConfiguration(settings);
    }

    @Override
    protected String getContextId(ServletConfig config) {
      return getClass().getName();
    }
  }

  @Path("filtered.{type:json|yaml}")
  public static class Filtered extends Configured {
    public Filtered() {
      settings.filterClass(NoStaff.class.getName());
    }
  }

  @Path("newer.{type:json|yaml}")
  public static class Newer extends Configured {
    public Newer() {
      settings.openAPI31(true);
    }
  }

  @Path("guarded.{type:json|yaml}")
  @Authorize
  public static class Guarded extends Configured {}

  public static class NoStaff extends AbstractSpecFilter {
    @Override
    public Optional<PathItem> filterPathItem(
        PathItem item,
        ApiDescription api,
        Map<String, List<String>> query,
        Map<String, String> cookies,
        Map<String, List<String>> headers) {
      return api.getPath().endsWith("/staff") ? Optional.empty() : Optional.of(item);
    }
  }

  @Route("notes")
  @Tag(name = "Reading")
  public static class Notes {
    @GET
    @Operation(summary = "Lists the annotated books")
    @ApiResponse(
        responseCode = "200",
        content =
            @Content(array = @ArraySchema(schema = @Schema(implementation = Library.Book.class))))
    @ApiResponse(responseCode = "409", description = "Being moved")
    public Response list(@Parameter(description = "The reader") String by) {
      return Response.ok(List.of()).build();
    }

    @DELETE
    @Hidden
    public void clear() {}
  }

  @Override
  protected App app() {
    return super.app().libraries(Libraries.swagger()).libraries(Libraries.jwt());
  }

  @Override
  Reply fetch() {
    return get("/filtered.json");
  }

  @Test
  void yamlHasTheRoutesToo() {
    assertThat(Documents.valid(get("/filtered.yaml")))
        .startsWith("openapi: 3.0")
        .contains("/api/v2/loans:");
  }

  @Test
  void openApi31IsValidAndTheSameEachTime() {
    String first = Documents.valid(get("/newer.json"));
    assertThat(first)
        .contains("\"openapi\":\"3.1", "/api/staff", "\"Loan2\"")
        .doesNotContain("Book2");
    assertThat(Documents.valid(get("/newer.yaml"))).startsWith("openapi: 3.1");
    get("/newer.json").hasBody(first);
  }

  @Test
  void theDocumentCanBeGuarded() {
    get("/guarded.json").isProblem(401);
  }
}
