package dev.waypost.it.binding;

import dev.waypost.Route;
import dev.waypost.it.host.HttpSuite;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.POST;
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
