package dev.waypost.it.openapi;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.waypost.Route;
import dev.waypost.it.host.Apart;
import dev.waypost.it.host.App;
import dev.waypost.it.host.Deployment;
import dev.waypost.it.host.Needs;
import dev.waypost.it.host.Reply;
import dev.waypost.it.host.Trait;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.core.Response;
import java.util.List;
import org.eclipse.microprofile.openapi.OASFilter;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.enums.SchemaType;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.junit.jupiter.api.Test;

/** The document that Payara serves at its own /openapi. */
@Needs(Trait.MICROPROFILE)
class PayaraOpenApiIT extends DocumentSuite {
  private static final String SETTINGS = "META-INF/microprofile-config.properties";

  public static class NoStaff implements OASFilter {
    @Override
    public org.eclipse.microprofile.openapi.models.Operation filterOperation(
        org.eclipse.microprofile.openapi.models.Operation operation) {
      return "staffGet".equals(operation.getOperationId()) ? null : operation;
    }
  }

  @Route("notes")
  @Tag(name = "Reading")
  public static class Notes {
    @GET
    @Operation(summary = "Lists the annotated books")
    @APIResponse(
        responseCode = "200",
        content =
            @Content(
                schema = @Schema(type = SchemaType.ARRAY, implementation = Library.Book.class)))
    @APIResponse(responseCode = "409", description = "Being moved")
    public Response list(@Parameter(description = "The reader") String by) {
      return Response.ok(List.of()).build();
    }

    @DELETE
    @Operation(hidden = true)
    public void clear() {}
  }

  @Route("excluded")
  public static class Excluded {
    @GET
    public String get() {
      return "";
    }
  }

  @Apart
  @Route("bare")
  public static class Bare {
    public static class Card {
      @Schema(description = "Printed on it")
      public String holder;

      public int number;

      @Schema(hidden = true)
      public String pin;
    }

    @GET
    @Route("{id:int}")
    public Card get(int id) {
      return new Card();
    }
  }

  @Override
  protected App app() {
    return super.app()
        .resource(
            SETTINGS,
            "mp.openapi.filter=%s%nmp.openapi.scan.exclude.classes=%s"
                .formatted(NoStaff.class.getName(), Excluded.class.getName()));
  }

  @Override
  Reply fetch() {
    return Documents.ofPayara(base());
  }

  @Test
  void aWarWithNoSettingsIsListedForAsLongAsItIsDeployed() {
    Deployment bare = deploy(App.of(Bare.class));
    JsonNode both = fetch().json();
    assertThat(Documents.names(both.get("paths"))).contains("/api/bare/{id}", "/api/books");
    JsonNode card = both.at("/components/schemas/Card/properties");
    assertThat(Documents.names(card)).containsExactlyInAnyOrder("holder", "number");
    assertThat(card.at("/holder/description").asText()).isEqualTo("Printed on it");
    bare.close();
    fetch().hasBodyContaining("/api/books").hasBodyWithout("/api/bare");
  }

  @Test
  void anApplicationThatSwitchesOffTheScanPublishesNoRoute() {
    deploy(App.of(Bare.class).resource(SETTINGS, "mp.openapi.scan.disable=true"))
        .get("/bare/1")
        .hasStatus(200);
    fetch().hasBodyContaining("/api/books").hasBodyWithout("/api/bare");
  }
}
