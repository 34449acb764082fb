package dev.waypost.it.binding;

import dev.waypost.Resolve;
import dev.waypost.Route;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.Reply;
import jakarta.ws.rs.NotFoundException;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.QueryParam;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** A body cannot hand a method another value than a resolver or locator saw in the query. */
class CheckedValuesIT extends HttpSuite {
  public record Folder(int id) {}

  @Route("folders")
  public static class Folders {
    @Resolve("id")
    public Optional<Folder> load(int id, String team, List<String> files, Optional<Boolean> all) {
      return team.equals("mine") && !files.contains("secret")
          ? Optional.of(new Folder(id))
          : Optional.empty();
    }

    @POST
    public String create(String team, String name) {
      return name + " of " + team;
    }

    @POST
    @Route("{id:int}")
    public String move(String team, List<String> files, boolean all) {
      return team + " " + files + " " + all;
    }

    @Route("shared")
    public Shared shared(@QueryParam("team") String team) {
      if (!"mine".equals(team)) {
        throw new NotFoundException();
      }
      return new Shared();
    }
  }

  public static class Shared {
    @POST
    @Route("rename")
    public String rename(String team, String name) {
      return name + " of " + team;
    }
  }

  private Reply form(String path, String body) {
    return request("POST", path).form(body).send();
  }

  @Test
  void aBodyDoesNotReplaceWhatAResolverSaw() {
    form("/folders/1?team=mine", "team=theirs").isProblem(400, "`team`");
    form("/folders/1?team=mine", "files=secret").isProblem(400, "`files`");
    post("/folders/1?team=mine&all=0", "[\"secret\"]").isProblem(400, "`files`");
    form("/folders/1?team=mine&files=a", "team=mine").hasBody("mine [a] false");
  }

  @Test
  void aBodyDoesNotReplaceWhatALocatorSaw() {
    form("/folders/shared/rename?team=mine", "team=theirs&name=a").isProblem(400, "`team`");
    form("/folders/shared/rename?team=mine", "name=a").hasBody("a of mine");
  }

  @Test
  void aResolverThatDoesNotRunLeavesTheFormAlone() {
    form("/folders?team=old", "team=new&name=a").hasBody("a of new");
  }
}
