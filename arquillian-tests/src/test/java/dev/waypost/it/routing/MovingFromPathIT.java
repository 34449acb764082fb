package dev.waypost.it.routing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.Body;
import dev.waypost.Route;
import dev.waypost.it.host.Apart;
import dev.waypost.it.host.App;
import dev.waypost.it.host.HttpSuite;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PathParam;
import org.junit.jupiter.api.Test;

/** What an editor's replacement of {@code @Path} by {@code @Route} is told. */
class MovingFromPathIT extends HttpSuite {
  @Route("notes")
  public static class Notes {
    @GET
    @Route("/{id}")
    public String get(@PathParam("id") int id) {
      return "note " + id;
    }

    @POST
    public String add(String text) {
      return text;
    }

    @GET
    @Route("files/{**rest}")
    public String file(@PathParam("rest") String rest) {
      return "file " + rest;
    }
  }

  @Route("moved")
  public static class Moved {
    @GET
    @Route("~/top/{id:int}")
    public String get(@PathParam("id") int id) {
      return "note " + id;
    }

    @POST
    public String add(@Body String text) {
      return text;
    }

    @GET
    @Route("files/{**rest}")
    public String file(@PathParam("rest") @DefaultValue("") String rest) {
      return "file " + rest;
    }

    @GET
    @Route("png/{**name:regex(.+\\.png)}")
    public String image(String name) {
      return name;
    }
  }

  @Apart
  @Route("old/{shop: [a-z]+}")
  public static class Patterns {
    @GET
    @Route("a/{id: \\d+}")
    public void digits() {}

    @GET
    @Route("b/{rest: .*}")
    public void rest() {}

    @GET
    @Route("c/{code:[0-9]{3}}/{rest:.+}")
    public void counted() {}

    @GET
    @Route("png/{name: .+\\.png}")
    public void image() {}
  }

  @Test
  void eachDifferenceIsAWarning() {
    get("/5").hasBody("note 5");

    assertThat(log())
        .contains("it is served at /{id}, where @Path would serve /notes/{id}")
        .contains(
            "`text` is a required query value", "`rest` is null when", "Write {id:int} for the 404")
        .doesNotContain("MovingFromPathIT$Moved.");
  }

  @Test
  void theAdviceRestoresWhatPathDid() {
    get("/top/x").hasStatus(404);
    request("POST", "/moved").body("text/plain", "hello").send().hasBody("hello");
    get("/moved/files/").hasBody("file ");
    get("/moved/png/a/b.png").hasBody("a/b.png");
  }

  @Test
  void aPatternIsAnsweredWithTheTemplateToWrite() {
    assertThat(deploymentFailure(App.of(Patterns.class)))
        .contains("found 5 mistakes", "Write `old/{shop:regex([a-z]+)}`", "Write `b/{**rest}`")
        .contains("Write `a/{id:regex(\\d+)}`, in Java \"a/{id:regex(\\\\d+)}\"")
        .contains("Write `c/{code:regex([0-9]{{3}})}/{**rest:required}`")
        .contains("Write `png/{**name:regex(.+\\.png)}`");
  }
}
