package dev.waypost.it.security;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.AppBuilder;
import dev.waypost.Controller;
import dev.waypost.Route;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.Call;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.Reply;
import dev.waypost.security.AllowAnonymous;
import dev.waypost.security.Authorize;
import dev.waypost.security.Guard;
import jakarta.validation.Valid;
import jakarta.validation.constraints.NotBlank;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Response;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.junit.jupiter.api.Test;

/** What each form of {@link Authorize} asks, and where it can stand. */
class GuardsIT extends HttpSuite {
  public static class Setup implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      HeaderScheme.install(app);
      app.group(
          "staff",
          staff -> {
            staff.add(Rota.class, UsersController.class).authorize(Guard.roles("staff"));
            staff.route("staff", "{controller}");
            staff.group("pay", pay -> pay.add(Slips.class).authorize(Guard.users("ann", "bob")));
            staff.group("jobs", jobs -> jobs.add(Vacancies.class).allowAnonymous());
          });
      app.group(
          "desk",
          desk -> {
            desk.add(TicketsController.class);
            desk.route("clerks", "clerks/{controller}").authorize(Guard.roles("clerk"));
            desk.route("chiefs", "chiefs/{controller}").authorize(Guard.roles("chief"));
          });
      app.resource("boxes/{id:int}", BoxesController.class, box -> box.add(Lids.class));
    }
  }

  @Retention(RetentionPolicy.RUNTIME)
  @Authorize(roles = "admin")
  public @interface AdminOnly {}

  @Retention(RetentionPolicy.RUNTIME)
  @AdminOnly
  @Authorize(roles = "auditor")
  @Authorize(users = "ann")
  public @interface Audit {}

  @Retention(RetentionPolicy.RUNTIME)
  @AllowAnonymous
  public @interface Public {}

  @Route("forms")
  public static class Forms {
    @GET
    @Route("bare")
    public String bare() {
      return "ran";
    }

    @GET
    @Route("known")
    @Authorize
    public String known() {
      return "ran";
    }

    @GET
    @Route("named")
    @Authorize(
        roles = {"admin", "root"},
        users = "sa")
    public String named() {
      return "ran";
    }

    @GET
    @Route("repeated")
    @Authorize(roles = "a")
    @Authorize(roles = {"b", "c"})
    public String repeated() {
      return "ran";
    }

    @GET
    @Route("comma")
    @Authorize(roles = "a,b")
    public String comma() {
      return "ran";
    }

    @GET
    @Route("composed")
    @AdminOnly
    public String composed() {
      return "ran";
    }

    @GET
    @Route("twice")
    @Audit
    public String twice() {
      return "ran";
    }
  }

  @Route("closed")
  @Authorize(roles = "a")
  public static class Closed extends Answering {
    @GET
    @Route("more")
    @Authorize(roles = "b")
    public String more() {
      return "ran";
    }

    @GET
    @Route("lifted")
    @AllowAnonymous
    public String lifted() {
      return "ran";
    }

    @GET
    @Route("composed")
    @Public
    public String composed() {
      return "ran";
    }

    @GET
    @Route("replaced")
    @AllowAnonymous
    @Authorize(roles = "b")
    public String replaced() {
      return "ran";
    }
  }

  @Route("open")
  @AllowAnonymous
  public static class Open extends Answering {
    @GET
    @Route("guarded")
    @Authorize(roles = "b")
    public String guarded() {
      return "ran";
    }
  }

  @Route("rota")
  public static class Rota extends Answering {}

  @Route("slips")
  public static class Slips extends Answering {}

  @Route("vacancies")
  public static class Vacancies extends Answering {}

  @Controller
  public static class UsersController {
    public String get() {
      return "ran";
    }
  }

  @Controller
  public static class TicketsController {
    public String get() {
      return "ran";
    }
  }

  @Controller
  @Authorize(roles = "packer")
  public static class BoxesController {
    public String show(int id) {
      return "ran";
    }
  }

  @Route("lid")
  public static class Lids extends Answering {}

  @Path("plain")
  @Authorize(roles = "a")
  public static class Plain extends Answering {
    @GET
    @Path("composed")
    @AdminOnly
    public String composed() {
      return "ran";
    }

    @GET
    @Path("lifted")
    @AllowAnonymous
    public String lifted() {
      return "ran";
    }
  }

  public record Note(@NotBlank String text) {}

  @Route("notes")
  @Authorize(roles = "a")
  public static class Notes {
    @POST
    @Consumes("application/json")
    public String add(@Valid Note note, @QueryParam("n") int n) {
      return "ran";
    }

    @GET
    @Route("later")
    public CompletionStage<String> later() {
      return CompletableFuture.completedFuture("ran");
    }
  }

  @Route("admin")
  @Authorize(roles = "admin")
  public static class Admin {
    @GET
    public Response get() {
      return Response.ok("ran").header("X-Ran", "yes").build();
    }
  }

  @Path("vault")
  public static class Vault extends Locked {}

  @Authorize(roles = "admin")
  public abstract static class Locked {
    @GET
    public Response get() {
      return Response.ok("ran").header("X-Ran", "yes").build();
    }
  }

  private Door at(String path) {
    return Door.at(this, path);
  }

  @Test
  void bareAuthorizeAsksOnlyForAKnownCaller() {
    at("/forms/known").admits("ann");
    at("/forms/bare").isOpen();
  }

  @Test
  void oneListedRoleAndOneListedNameAreBothNeeded() {
    at("/forms/named")
        .admits("sa admin", "sa root", "sa clerk root")
        .forbids("sa", "sa clerk", "ann admin root", "SA admin", "sa ADMIN", "admin sa");
  }

  @Test
  void repeatedGuardsMustAllPass() {
    at("/forms/repeated").admits("ann a b", "ann a c").forbids("ann a", "ann b c");
  }

  @Test
  void aCommaDoesNotSeparateRoles() {
    at("/forms/comma").admits("ann a,b").forbids("ann a b");
    assertThat(log()).contains("`a,b` is taken as the name of one role");
  }

  @Test
  void composedAnnotationsGuardAtAnyDepth() {
    at("/forms/composed").admits("bob admin").forbids("bob");
    at("/forms/twice")
        .admits("ann admin auditor")
        .forbids("ann admin", "ann auditor", "bob admin auditor");
    at("/closed/composed").isOpen();
  }

  @Test
  void aMethodAddsToItsClassesGuard() {
    at("/closed").admits("ann a").forbids("ann b");
    at("/closed/more").admits("ann a b").forbids("ann a", "ann b");
  }

  @Test
  void allowAnonymousLiftsOuterGuardsAndNoOthers() {
    at("/closed/lifted").isOpen();
    at("/closed/replaced").admits("ann b").forbids("ann a");
    at("/open").isOpen();
    at("/open/guarded").admits("ann b").forbids("ann a");
  }

  @Test
  void groupsGuardTheirClassesControllersAndInnerGroups() {
    at("/staff/rota").admits("ann staff").forbids("ann");
    at("/staff/users").admits("ann staff").forbids("ann");
    at("/staff/pay/slips").admits("ann staff", "bob staff").forbids("ann", "eve staff");
    at("/staff/jobs/vacancies").isOpen();
    for (String outside : List.of("/rota", "/users", "/users/get", "/desk/clerks/users")) {
      get(outside).isProblem(404);
    }
  }

  @Test
  void eachConventionRouteBringsItsOwnGuard() {
    at("/desk/clerks/tickets").admits("ann clerk").forbids("ann chief");
    at("/desk/chiefs/tickets").admits("ann chief").forbids("ann clerk");
  }

  @Test
  void aMappedResourceGuardsWhatHangsUnderItsItem() {
    at("/boxes/1").admits("ann packer").forbids("ann");
    at("/boxes/1/lid").admits("ann packer").forbids("ann");
  }

  @Test
  void plainResourcesAreGuardedAlike() {
    at("/plain").admits("ann a").forbids("ann");
    at("/plain/composed").admits("ann a admin").forbids("ann a", "ann admin");
    at("/plain/lifted").isOpen();
    get("/plain").isProblem(401);
    at("/plain").as("ann").isProblem(403);
  }

  @Test
  void anAsynchronousMethodIsGuarded() {
    at("/notes/later").admits("ann a").forbids("ann");
  }

  @Test
  void theGuardAnswersBeforeInputIsRead() {
    for (String body : List.of("{\"text\":\"\"}", "{broken")) {
      post("/notes", body).isProblem(401);
      post("/notes?n=x", body).isProblem(401);
      request("POST", "/notes").header("X-User", "ann").json(body).send().isProblem(403);
      request("POST", "/notes").header("X-User", "ann a").json(body).send().hasStatus(400);
    }
  }

  @Test
  void noSpellingOfAPathGetsTheGuardedAnswer() {
    for (String name : List.of("admin", "vault")) {
      at("/" + name).admits("ann admin").as("ann admin").hasHeader("X-Ran", "yes");
      String encoded = "%%%x%s".formatted((int) name.charAt(0), name.substring(1));
      List<String> spellings =
          new ArrayList<>(List.of("/" + name.toUpperCase(Locale.ROOT), "/" + encoded));
      for (String form :
          List.of(
              "/_",
              "/_/",
              "//_",
              "/_//",
              "/_;x=1",
              "/_/;x=1",
              "/;x/_",
              "/x/../_",
              "/./_",
              "/open/../_",
              "/open/%2e%2e/_",
              "/open/..;/_",
              "/open/..%2F_",
              "/_/.",
              "/_%20",
              "/_%2F",
              "/_.json",
              "/../api/_")) {
        spellings.add(form.replace("_", name));
      }
      for (String path : spellings) {
        for (String verb : List.of("GET", "HEAD")) {
          for (Call call :
              List.of(request(verb, path), request(verb, path).header("X-User", "bob"))) {
            Reply reply = call.send().hasNoHeader("X-Ran");
            if (reply.status() == 500) { // Grizzly fails on a final dot segment by itself.
              deployment().at("/outside-the-application").request(verb, path).send().hasStatus(500);
            } else {
              assertThat(reply.status()).as("%s", reply).isIn(400, 401, 403, 404);
            }
          }
        }
      }
    }
  }

  @Test
  void everySpellingThatRoutesMeetsTheSameGuard() {
    for (String path : List.of("/ADMIN", "/admin/", "/admin;x=1", "/%61dmin")) {
      at(path).admits("ann admin").forbids("ann");
    }
    head("/admin").hasStatus(401);
    request("HEAD", "/admin").header("X-User", "ann admin").send().hasHeader("X-Ran", "yes");
  }

  @Test
  void optionsAnd405NeedNoCallerAndRunNoMethod() {
    options("/admin").hasStatus(200).hasNoHeader("X-Ran");
    delete("/admin").isProblem(405);
  }
}
