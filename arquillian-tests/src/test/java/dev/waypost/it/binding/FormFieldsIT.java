package dev.waypost.it.binding;

import dev.waypost.Route;
import dev.waypost.it.host.HttpSuite;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import java.util.Date;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** A form's fields reach a record's components as they were meant. */
class FormFieldsIT extends HttpSuite {
  public record Edit(Optional<Integer> id, List<String> steps) {}

  @Route("recipes/{id:int:min(1)?}")
  public static class Recipes {
    @POST
    public String save(@BeanParam Edit edit) {
      return edit.id().orElse(0) + " " + edit.steps();
    }
  }

  @Route("plans")
  public static class Plans {
    @POST
    @Route("lists")
    public String lists(List<String> add, List<String> remove) {
      return add + " " + remove;
    }

    @POST
    @Route("start")
    public String start(Date when) {
      return when.toInstant().toString();
    }

    @GET
    public String on(java.sql.Date day) {
      return day.toString();
    }
  }

  @Test
  void aListThatNoParameterCanTakeIsRefused() {
    request("POST", "/plans/lists").form("add=a&remove=b").send().hasBody("[a] [b]");
    post("/plans/lists", "[\"a\"]").isProblem(400);
    request("POST", "/plans/lists").form("[\"a\"]").send().isProblem(415);
  }

  @Test
  void aDateComesFromAFormOrIsTheBody() {
    String noon = "2027-03-01T12:00:00Z";
    request("POST", "/plans/start").form("when=" + noon).send().hasBody(noon);
    post("/plans/start", '"' + noon + '"').hasBody(noon);
  }

  @Test
  void aJdbcDateDoesNotRollOver() {
    get("/plans?day=2027-2-03").hasBody("2027-02-03");
    get("/plans?day=2027-02-31").isProblem(400);
  }

  @Test
  void aFieldStandsInForAnOptionalRouteValue() {
    request("POST", "/recipes").form("id=3").send().hasBody("3 []");
    request("POST", "/recipes/5").form("id=3").send().hasBody("5 []");
    request("POST", "/recipes").form("id=-1").send().isProblem(404);
  }

  @Test
  void indexesGiveAListItsOrder() {
    request("POST", "/recipes")
        .form("steps[10]=eat&steps[0]=mix&steps[2]=bake")
        .send()
        .hasBody("0 [mix, bake, eat]");
    request("POST", "/recipes").form("steps[]=b&steps=c&steps[]=a").send().hasBody("0 [b, c, a]");
  }
}
