package dev.waypost.it.routing;

import dev.waypost.Route;
import dev.waypost.it.host.Host;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.OnHosts;
import jakarta.ws.rs.ClientErrorException;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.ext.ExceptionMapper;
import jakarta.ws.rs.ext.Provider;
import org.junit.jupiter.api.Test;

/** The application's exception mappers answer before routing and binding do. */
@OnHosts({Host.GRIZZLY, Host.GRIZZLY4, Host.PAYARA6})
class OwnMappersIT extends HttpSuite {
  public record Note(String text) {}

  @Route("notes")
  public static class Notes {
    @POST
    @Route("{id}")
    public String add(int id, Note note) {
      return note.text();
    }
  }

  @Provider
  public static class ClientErrors implements ExceptionMapper<ClientErrorException> {
    @Override
    public Response toResponse(ClientErrorException e) {
      return Response.fromResponse(e.getResponse())
          .entity("own: " + e.getMessage())
          .type("text/plain")
          .build();
    }
  }

  @Test
  void aMapperGetsEachRefusalWithItsCause() {
    get("/nothing").hasStatus(404).hasBody("own: No route matches this request.");
    get("/notes/1")
        .hasStatus(405)
        .hasHeaderItems("Allow", "POST", "OPTIONS")
        .hasBodyContaining("own: ");
    post("/notes/x", "{}").hasStatus(400).hasBodyContaining("own: The value `id`");
    post("/notes/1", "{").hasStatus(400).hasBodyContaining("own: The body is not well-formed");
  }
}
