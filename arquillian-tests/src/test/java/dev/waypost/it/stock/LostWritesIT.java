package dev.waypost.it.stock;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.AppBuilder;
import dev.waypost.Resolve;
import dev.waypost.Resolved;
import dev.waypost.Route;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.Apart;
import dev.waypost.it.host.App;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.Trait;
import dev.waypost.middleware.UnitOfWork;
import dev.waypost.pipeline.Around;
import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Inner;
import dev.waypost.pipeline.Placement;
import dev.waypost.pipeline.Use;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.container.AsyncResponse;
import jakarta.ws.rs.container.Suspended;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.glassfish.jersey.server.ManagedAsync;
import org.junit.jupiter.api.Test;

/** What deployment says of endpoints whose writes would be lost. */
class LostWritesIT extends HttpSuite {
  @Entity
  public static class Note {
    @Id long id;
  }

  public static class Tenant implements Around {
    @Override
    public void around(Exchange exchange, Inner inner) throws Exception {
      inner.run();
    }
  }

  @Placement(beforeResolvers = true, after = Tenant.class)
  public static class OwnTransaction extends Tenant {}

  @Placement(beforeResolvers = true)
  public static class BranchTransaction implements Around {
    @Override
    public void around(Exchange exchange, Inner inner) throws Exception {
      inner.run();
    }
  }

  @Route("notes/{id:long}")
  public static class Notes {
    @Resolve("id")
    public Note load(long id) {
      return new Note();
    }

    @GET
    public void read(@Resolved Note note) {}

    @PUT
    public void change(@Resolved Note note) {}

    @DELETE
    @Use(OwnTransaction.class)
    public void remove(@Resolved Note note) {}
  }

  @Route("drafts/{id:long}")
  public static class Drafts {
    @Resolve("id")
    public Note load(long id) {
      return new Note();
    }

    @PUT
    public void edit(@Resolved Note note) {}

    @Route("held")
    public Held held() {
      return new Held();
    }
  }

  @Path("sheets")
  @Use(OwnTransaction.class)
  public static class Sheets {
    @Path("held")
    public Held held() {
      return new Held();
    }
  }

  public static class Held {
    Note note;

    @GET
    public void show() {}

    @PUT
    public void store() {}

    @PUT
    @Route("part")
    public void storePart() {}
  }

  /** Its branches are no help to {@link Notes}. */
  public static class Setup implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      app.use("Drafts", BranchTransaction.class);
      app.use("note", BranchTransaction.class);
    }
  }

  @Apart
  public static class BranchSetup implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      app.use("jobs/inside", UnitOfWork.class);
    }
  }

  @Apart
  @Route("jobs")
  public static class Jobs {
    @POST
    public void outside(@Suspended AsyncResponse response) {}

    @POST
    @Route("inside/{id}")
    public void inside(@Suspended AsyncResponse response) {}
  }

  @Apart
  @Route("later")
  @Use(UnitOfWork.class)
  public static class Later {
    @GET
    public CompletionStage<String> read() {
      return CompletableFuture.completedStage("");
    }

    @POST
    public CompletionStage<String> stage() {
      return read();
    }

    @PUT
    @ManagedAsync
    public void managed() {}

    @GET
    @Route("misplaced")
    @Use({Tenant.class, OwnTransaction.class})
    public void misplaced() {}
  }

  @Apart
  @Path("plain")
  @Use(UnitOfWork.class)
  public static class Locating {
    @Path("child")
    public Suspending child() {
      return new Suspending();
    }
  }

  @Apart
  public static class Suspending {
    @POST
    public void suspend(@Suspended AsyncResponse response) {}
  }

  @Override
  protected App app() {
    return host().has(Trait.JAKARTA_EE)
        ? super.app()
        : super.app().libraries("jakarta.persistence-api");
  }

  @Test
  void warnsOfAnEntityThatReachesAWriteDetached() {
    get("/notes/1").hasStatus(204);
    assertThat(log())
        .contains("Notes.change", "arrives detached", "Add @Use(UnitOfWork.class)")
        .doesNotContain("Notes.read(Note):", "Notes.remove(Note):")
        .containsOnlyOnce("arrives detached");
  }

  @Test
  void warnsOfAnEntityThatALocatorLoadsBeforeTheTransaction() {
    get("/sheets/held").hasStatus(204);
    assertThat(log())
        .contains("$Held.store()", "$Held.storePart()", "a locator runs before the transaction")
        .doesNotContain("$Held.show()");
  }

  @Test
  void refusesWhatCannotBeKept() {
    String failure =
        deploymentFailure(
            App.of(
                BranchSetup.class,
                Jobs.class,
                Later.class,
                Locating.class,
                Suspending.class,
                Tenant.class,
                OwnTransaction.class));
    assertThat(failure).contains("Tenant runs after the resolvers, and so cannot come before");
    if (host().has(Trait.JAKARTA_EE)) {
      assertThat(failure)
          .contains("cannot commit an asynchronous write")
          .contains("Later.stage", "Later.managed", "Suspending.suspend", "Jobs.inside")
          .doesNotContain("Later.read", "Jobs.outside");
    } else {
      assertThat(failure)
          .contains("UnitOfWork needs JTA", "resource-local EntityManager")
          .doesNotContain("Make it a public class");
    }
  }
}
