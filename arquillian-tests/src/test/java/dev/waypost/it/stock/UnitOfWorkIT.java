package dev.waypost.it.stock;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.AppBuilder;
import dev.waypost.Body;
import dev.waypost.Resolve;
import dev.waypost.Resolved;
import dev.waypost.Route;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.App;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.Libraries;
import dev.waypost.it.host.Needs;
import dev.waypost.it.host.Reply;
import dev.waypost.it.host.Trait;
import dev.waypost.middleware.ConditionalRequests;
import dev.waypost.middleware.OutputCache;
import dev.waypost.middleware.UnitOfWork;
import dev.waypost.pipeline.Around;
import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Identity;
import dev.waypost.pipeline.Inner;
import dev.waypost.pipeline.Middleware;
import dev.waypost.pipeline.Problem;
import dev.waypost.pipeline.Use;
import dev.waypost.security.AccessPolicy;
import dev.waypost.security.Authorize;
import jakarta.annotation.Resource;
import jakarta.ejb.Stateless;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.RequestScoped;
import jakarta.inject.Inject;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.Id;
import jakarta.persistence.PersistenceContext;
import jakarta.persistence.Table;
import jakarta.persistence.Version;
import jakarta.transaction.Status;
import jakarta.transaction.TransactionSynchronizationRegistry;
import jakarta.transaction.Transactional;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.container.AsyncResponse;
import jakarta.ws.rs.container.Suspended;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.ext.ExceptionMapper;
import jakarta.ws.rs.ext.Provider;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** One transaction for a request, with JPA on the server's default data source. */
@Needs(Trait.JAKARTA_EE)
class UnitOfWorkIT extends HttpSuite {
  @Entity(name = "Book")
  @Table(name = "UNIT_OF_WORK_BOOK")
  public static class Book {
    @Id long id;

    @Column(length = 20)
    String title;

    @Version long version;

    public String getTitle() {
      return title;
    }

    public void setTitle(String title) {
      this.title = title;
    }

    public long getVersion() {
      return version;
    }
  }

  @Route("books/{id:long}")
  @Use(UnitOfWork.class)
  @RequestScoped
  public static class Books {
    @PersistenceContext EntityManager em;

    @Resolve("id")
    public Book load(long id) {
      return em.find(Book.class, id);
    }

    @PUT
    public void rename(@Resolved Book book, @Body String title) {
      book.setTitle(title);
    }
  }

  public static class Setup implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      app.use(
          Middleware.before(
              exchange -> {
                String role = exchange.request().getHeaderString("X-Role");
                if (role != null) {
                  exchange.setIdentity(Identity.of("ann", role));
                }
              }));
      app.use(TransactionStatus.class);
      app.use("jobs/inside", UnitOfWork.class);
      app.policy("managed", IsManaged.class);
      app.group(
          "cached",
          cached ->
              cached
                  .add(Cached.class, Latest.class)
                  .use(OutputCache.of(Duration.ofMinutes(5)))
                  .use(
                      ConditionalRequests.create()
                          .tag(
                              Cached.class,
                              exchange -> exchange.resolved(Book.class).map(Book::getVersion)))
                  .use(new UnitOfWork()));
    }
  }

  /** Shows that no request leaves its transaction on the thread. */
  public static class TransactionStatus implements Around {
    @Inject Shelf shelf;

    @Override
    public void around(Exchange exchange, Inner inner) throws Exception {
      try {
        inner.run();
      } finally {
        exchange.responseHeaders().add("X-Open", shelf.inTransaction());
      }
    }
  }

  @ApplicationScoped
  public static class IsManaged implements AccessPolicy {
    @PersistenceContext EntityManager em;

    @Override
    public boolean allows(Call call) {
      return em.contains(call.resolved(Book.class).orElseThrow());
    }
  }

  @ApplicationScoped
  public static class Shelf {
    @PersistenceContext EntityManager em;
    @Resource TransactionSynchronizationRegistry transactions;

    public Book find(long id) {
      return em.find(Book.class, id);
    }

    public boolean inTransaction() {
      return transactions.getTransactionStatus() != Status.STATUS_NO_TRANSACTION;
    }

    public void doom() {
      transactions.setRollbackOnly();
    }

    @Transactional
    public void flush() {
      em.flush();
    }

    @Transactional(Transactional.TxType.REQUIRES_NEW)
    public void renameMeanwhile(long id) {
      find(id).setTitle("rival");
    }
  }

  @Path("stored/{id}")
  @Stateless
  public static class Stored {
    @PersistenceContext EntityManager em;

    @POST
    public void create(@PathParam("id") long id) {
      Book book = new Book();
      book.id = id;
      book.title = "old";
      em.persist(book);
    }

    @GET
    public String title(@PathParam("id") long id) {
      return em
          .createQuery("select b.title from Book b where b.id = :id", String.class)
          .setParameter("id", id)
          .getResultList()
          .stream()
          .findFirst()
          .orElse("gone");
    }
  }

  @Path("jobs/{place}")
  public static class Jobs {
    @POST
    public void start(@Suspended AsyncResponse response) {
      response.resume("started");
    }
  }

  public static class Redirect extends RuntimeException {}

  @Provider
  public static class RedirectMapper implements ExceptionMapper<Redirect> {
    @Override
    public Response toResponse(Redirect redirect) {
      return Response.seeOther(URI.create("elsewhere")).build();
    }
  }

  @Route(parent = Books.class, value = "bean")
  @RequestScoped
  public static class InBean {
    @PersistenceContext EntityManager em;
    @Inject Shelf shelf;

    @PUT
    @Transactional
    public void rename(@Resolved Book book, @Body String title) {
      book.setTitle(title);
    }

    @DELETE
    @Transactional
    @Authorize(roles = "editor", policy = "managed")
    public void remove(@Resolved Book book) {
      em.remove(book);
    }

    @GET
    public CompletionStage<String> later(@Resolved Book book) {
      String answer = book.getTitle() + " " + em.contains(book);
      return CompletableFuture.supplyAsync(() -> answer);
    }

    @POST
    @Route("{ending}")
    public Response end(@Resolved Book book, String ending) throws IOException {
      book.setTitle("new");
      switch (ending) {
        case "unmapped" -> throw new IOException("The disk is gone.");
        case "mapped" -> throw new Redirect();
        case "problem" -> throw Problem.of(422, "No.").toException();
        case "status" -> {
          shelf.flush();
          return Response.status(400).build();
        }
        case "doomed" -> shelf.doom();
        case "long" -> book.setTitle("a title that is too long for its column");
        case "stage" -> {
          return Response.ok(new CompletableFuture<String>()).build();
        }
        default -> {
          shelf.renameMeanwhile(book.id);
          if (ending.equals("flushed")) {
            shelf.flush();
          }
        }
      }
      return Response.ok("done").build();
    }
  }

  @Route(parent = Books.class, value = "ejb")
  @Stateless
  public static class InEjb {
    @PersistenceContext EntityManager em;
    @Inject Shelf shelf;

    @PUT
    public void rename(@Resolved Book book, @Body String title) {
      book.setTitle(title);
    }

    @POST
    public void race(@Resolved Book book) {
      book.setTitle("new");
      shelf.renameMeanwhile(book.id);
      em.flush();
    }
  }

  @Path("plain")
  @Use(UnitOfWork.class)
  @RequestScoped
  public static class Plain {
    @Inject Shelf shelf;

    @PUT
    @Path("{id}")
    public void rename(@PathParam("id") long id, String title) {
      shelf.find(id).setTitle(title);
    }

    @Path("located")
    public Located located() {
      return new Located(shelf);
    }
  }

  public static class Located {
    private final Shelf shelf;

    Located(Shelf shelf) {
      this.shelf = shelf;
    }

    @Resolve("id")
    public Book load(long id) {
      return shelf.find(id);
    }

    @PUT
    @Route("{id:long}")
    public void rename(@Resolved Book book, @Body String title) {
      book.setTitle(title);
    }
  }

  @Route("{id:long}")
  @Use(UnitOfWork.class)
  @Produces("application/json")
  @RequestScoped
  public static class Cached {
    @Inject Shelf shelf;

    @Resolve("id")
    public Book load(long id) {
      return shelf.find(id);
    }

    @GET
    public Book get(@Resolved Book book) {
      return book;
    }

    @PUT
    public Response rename(@Resolved Book book, @Body String title) {
      book.setTitle(title);
      return Response.ok(book).tag(String.valueOf(book.getVersion())).build();
    }
  }

  /** Has another client read the URL once the cache has seen the write, and before the commit. */
  public static class ReadMeanwhile implements Around {
    @Override
    public void around(Exchange exchange, Inner inner) throws Exception {
      inner.run();
      if (exchange.request().getMethod().equals("PUT")) {
        URI url = exchange.request().getUriInfo().getRequestUri();
        try (InputStream in = url.toURL().openStream()) {
          exchange.responseHeaders().add("X-Read", new String(in.readAllBytes(), UTF_8));
        }
      }
    }
  }

  @Route("latest/{id:long}")
  @Use(ReadMeanwhile.class)
  @RequestScoped
  public static class Latest {
    @Inject Shelf shelf;

    @GET
    public String get(long id) {
      return shelf.find(id).getTitle();
    }

    @PUT
    public void rename(long id, @Body String title) {
      shelf.find(id).setTitle(title);
    }
  }

  private static final String PERSISTENCE =
      """
      <persistence xmlns="https://jakarta.ee/xml/ns/persistence" version="3.0">
        <persistence-unit name="books">
          <properties>
            <property name="jakarta.persistence.schema-generation.database.action" value="drop-and-create"/>
          </properties>
        </persistence-unit>
      </persistence>
      """;

  private long id;

  @Override
  protected App app() {
    return super.app()
        .libraries(Libraries.caffeine())
        .resource("META-INF/persistence.xml", PERSISTENCE);
  }

  @BeforeEach
  void store() {
    post("/stored/" + ++id).hasStatus(204);
  }

  private String stored() {
    return get("/stored/" + id).hasStatus(200).body();
  }

  private Reply rename(String path) {
    return request("PUT", path.formatted(id)).body("text/plain", "new").send();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"/books/%d", "/books/%d/bean", "/books/%d/ejb", "/plain/%d", "/plain/located/%d"})
  void savesWhatTheMethodChanges(String path) {
    rename(path).hasStatus(204).hasHeader("X-Open", "false");
    assertThat(stored()).isEqualTo("new");
  }

  @Test
  void policiesAndRemovalSeeAManagedEntity() {
    String path = "/books/" + id + "/bean";
    request("DELETE", path).header("X-Role", "reader").send().hasStatus(403);
    request("DELETE", path).header("X-Role", "editor").send().hasStatus(204);
    assertThat(stored()).isEqualTo("gone");
    rename("/books/%d").isProblem(404).hasHeader("X-Open", "false");
  }

  @ParameterizedTest
  @CsvSource({"unmapped, 500", "mapped, 303", "problem, 422", "status, 400"})
  void rollsBack(String ending, int status) {
    post("/books/" + id + "/bean/" + ending).hasStatus(status).hasHeader("X-Open", "false");
    assertThat(stored()).isEqualTo("old");
  }

  @Test
  void rollsBackAWriteThatTurnsOutAsynchronous() {
    post("/books/" + id + "/bean/stage").isProblem(500);
    assertThat(log()).contains("cannot commit a write whose result is asynchronous");
    assertThat(stored()).isEqualTo("old");
  }

  @ParameterizedTest
  @ValueSource(strings = {"long", "doomed"})
  void aFailedCommitIsALogged500(String ending) {
    Reply reply =
        post("/books/" + id + "/bean/" + ending).isProblem(500).hasHeader("X-Open", "false");
    assertThat(log())
        .contains("The commit failed (errorId " + reply.json().get("errorId").asText());
    assertThat(stored()).isEqualTo("old");
  }

  @ParameterizedTest
  @ValueSource(strings = {"bean/committed", "bean/flushed", "ejb"})
  void anOptimisticLockFailureIsA409(String path) {
    post("/books/" + id + "/" + path)
        .isProblem(409, "Another request")
        .hasHeader("X-Open", "false");
    assertThat(stored()).isEqualTo("rival");
  }

  @Test
  void aBranchRefusesOnlyItsOwnAsynchronousWrites() {
    post("/jobs/inside").isProblem(500);
    post("/jobs/outside").hasStatus(200).hasBody("started");
  }

  @Test
  void anAsynchronousReadHasItUntilTheMethodReturns() {
    get("/books/" + id + "/bean").hasStatus(200).hasBody("old true");
  }

  @Test
  void tagsNameTheCommittedVersion() {
    String path = "/cached/" + id;
    get(path).hasHeader("ETag", "\"1\"").hasJson("/title", "old");
    var write = request("PUT", path).header("If-Match", "\"1\"").body("text/plain", "new");
    write.send().hasStatus(200).hasJson("/version", 2).hasHeader("ETag", "\"2\"");
    get(path).hasHeader("ETag", "\"2\"").hasJson("/title", "new");
    write.send().isProblem(412);
    request("GET", path).header("If-None-Match", "\"2\"").send().hasStatus(304);
  }

  @Test
  void theOutputCacheForgetsWhatWasReadBeforeTheCommit() throws IOException {
    rename("/cached/latest/%d").hasStatus(204).hasHeader("X-Read", "old");
    try (InputStream in = URI.create(url("/cached/latest/" + id)).toURL().openStream()) {
      assertThat(in).hasContent("new");
    }
  }
}
