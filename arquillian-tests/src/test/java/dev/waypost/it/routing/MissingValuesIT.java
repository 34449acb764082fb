package dev.waypost.it.routing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.Controller;
import dev.waypost.Resolve;
import dev.waypost.Resolved;
import dev.waypost.Route;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.Reply;
import dev.waypost.security.Authorize;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A mistake in the query never hands a request to a looser route. */
class MissingValuesIT extends HttpSuite {
  @Route("posts")
  public static class Posts {
    @DELETE
    @Route("drafts")
    public String purge(int olderThan) {
      return "purge " + olderThan;
    }

    @DELETE
    @Route("{id:int}")
    public String byId(int id, int revision) {
      return "id " + id;
    }

    @DELETE
    @Route("spam/{days:int?}")
    public String spam(Integer days) {
      return "spam " + days;
    }

    @DELETE
    @Route("all")
    @Authorize
    public String all(boolean sure) {
      return "all";
    }

    @DELETE
    @Route("{slug}")
    public String delete(String slug) {
      return "delete " + slug;
    }

    @GET
    @Route("search")
    public String search(String text) {
      return "search " + text;
    }

    @GET
    @Route(value = "search", order = 1)
    public String form() {
      return "form";
    }
  }

  @Route("pages")
  public static class Pages {
    @DELETE
    @Route("drafts")
    public String purge(int olderThan) {
      return "purge " + olderThan;
    }
  }

  @Path("pages/{slug}")
  public static class PlainPage {
    @DELETE
    public String delete(@PathParam("slug") String slug) {
      return "delete " + slug;
    }
  }

  @Controller
  public static class NotesController {
    @DELETE
    public String purge(int olderThan) {
      return "purge " + olderThan;
    }

    @DELETE
    public String shred(@PathParam("id") String id) {
      return "shred " + id;
    }

    public String delete(String id) {
      return "delete " + id;
    }

    public String index(String text) {
      return "index " + text;
    }

    public String getAll() {
      return "all";
    }
  }

  @Controller
  public static class CardsController {
    @Resolve("id")
    public String load(String id) {
      return id;
    }

    @DELETE
    public String burn(@Resolved String card) {
      return "burn " + card;
    }

    public String delete(String id) {
      return "delete " + id;
    }
  }

  private Reply remove(String path) {
    return request("DELETE", path).send();
  }

  @ParameterizedTest
  @CsvSource({
    "/posts/drafts?olderthen=30, olderThan",
    "/posts/drafts, olderThan",
    "/posts/5?revison=2, revision",
    "/posts/spam?days=many, days",
    "/pages/drafts?olderthen=30, olderThan",
    "/notes/purge?olderthen=30, olderThan",
    "/notes/shred, id",
    "/cards/burn, id"
  })
  void theAnswerNamesTheValue(String path, String name) {
    assertThat(remove(path).hasStatus(400).body()).contains("The value `" + name + "`");
  }

  @ParameterizedTest
  @CsvSource({
    "/posts/drafts?olderThan=30, purge 30",
    "/posts/spam?days=3, spam 3",
    "/posts/hello, delete hello",
    "/pages/hello, delete hello",
    "/notes/purge?olderThan=30, purge 30",
    "/notes/hello, delete hello",
    "/cards/burn/ace, burn ace"
  })
  void completeRequestsAreServed(String path, String body) {
    remove(path).hasStatus(200).hasBody(body);
  }

  @Test
  void authorizationComesFirst() {
    remove("/posts/all").hasStatus(401);
  }

  @Test
  void overloadsOfOnePathStillTakeTurns() {
    get("/posts/search?text=a").hasBody("search a");
    get("/posts/search").hasBody("form");
    get("/notes?text=a").hasBody("index a");
    get("/notes").hasBody("all");
  }
}
