package dev.waypost.it.openapi;

import dev.waypost.ApiVersion;
import dev.waypost.AppBuilder;
import dev.waypost.Controller;
import dev.waypost.Route;
import dev.waypost.Versioning;
import dev.waypost.WaypostSetup;
import dev.waypost.When;
import dev.waypost.security.ApiKeyScheme;
import dev.waypost.security.Authorize;
import dev.waypost.security.BasicScheme;
import dev.waypost.security.CookieScheme;
import jakarta.validation.Valid;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.Size;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.FormParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.HeaderParam;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Response;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;

/** An application with a route of every kind, for both libraries to describe. */
public final class Library {
  private Library() {}

  public static class Setup implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      app.constraint("isbn", value -> value.length() == 13);
      app.scheme("basic", BasicScheme.of("library", (user, password) -> Optional.empty()));
      app.scheme("key", ApiKeyScheme.of(key -> Optional.empty()).headerName("X-Library-Key"));
      app.scheme("cookie", CookieScheme.of("LjztpMOvPXof788bfe5bzhH0az6aZ0HdkwClUdbNykk="));
      app.defaultScheme("basic");
      Instant past = Instant.parse("2024-01-01T00:00:00Z");
      app.group(
          "v{version}",
          api ->
              api.add(Old.Loans.class, Loans.class)
                  .versioning(Versioning.path("version").deprecate("1", past)));
      app.group(
          "",
          api -> api.add(Fees.class).versioning(Versioning.header("Api-Version").orDefault("1")));
      app.group("", api -> api.add(Rooms.class).versioning(Versioning.mediaType("v")));
    }
  }

  public enum Genre {
    NOVEL,
    POETRY
  }

  public record Author(String name, List<Book> books) {}

  public record Book(
      int id,
      @NotBlank @Size(max = 80) String title,
      Genre genre,
      LocalDate published,
      Author author) {}

  public record Shelf<T>(List<T> items, Map<String, Long> counts) {}

  public static class Window {
    @QueryParam("take")
    @DefaultValue("20")
    @Max(100)
    public int take;

    @HeaderParam("X-Branch")
    public String branch;
  }

  @Route("books")
  public static class Books {
    @GET
    public List<Book> list(Optional<Genre> genre, List<String> tag, @BeanParam Window window) {
      return List.of();
    }

    @GET
    @Route(value = "{id:int:min(1)}", name = "book")
    public CompletionStage<Book> get(int id) {
      return CompletableFuture.completedStage(new Book(id, "Emma", Genre.NOVEL, null, null));
    }

    @GET
    @Route("{isbn:isbn}")
    public Book byIsbn(String isbn) {
      return null;
    }

    @POST
    @Authorize(roles = "librarian")
    public Response add(@Valid Book book) {
      return Response.status(201).build();
    }

    @DELETE
    @Route("{number:int}")
    @Authorize(schemes = {"key", "cookie"})
    public void remove(int number) {}

    @GET
    @Route("shelf")
    public Shelf<Book> shelf() {
      return null;
    }

    @POST
    @Route("{id:int}/rating")
    public void rate(int id, @FormParam("stars") int stars) {}

    @Route("{id:int}/reviews")
    public Reviews reviews(int id) {
      return new Reviews();
    }
  }

  public static class Reviews {
    @GET
    @Path("{review: \\d+}")
    @Authorize
    public String get(@PathParam("review") long review) {
      return "";
    }
  }

  @Route("topics")
  public static class Topics {
    @Route("{id:int}")
    public Topic topic(int id) {
      return new Topic();
    }
  }

  /** Leads back to itself in two ways, one of which names its value as the route does. */
  public static class Topic {
    @GET
    public String get() {
      return "";
    }

    @Path("narrower/{id}")
    public Topic narrower(@PathParam("id") UUID id) {
      return this;
    }

    @Path("broader")
    public Topic broader() {
      return this;
    }
  }

  public static class Shapes {
    @GET
    @Route("archive/{year:range(1900,2100)}/{month:int=1}/{day:int?}")
    public String archive(int year, int month, Optional<Integer> day) {
      return year + "-" + month;
    }

    @GET
    @Route("covers/{name:regex([a-z]+):maxlength(20)}.{format:oneof(png,jpg)?}")
    public byte[] cover(String name, Optional<String> format) {
      return new byte[0];
    }

    @GET
    @Route("files/{id:guid}/{**path}")
    public String file(String id, Optional<String> path) {
      return "";
    }

    @GET
    @Route("beta")
    @When(header = "X-Beta", is = "on")
    public String beta() {
      return "";
    }
  }

  @Controller
  public static class AuthorsController {
    public List<Author> getAll() {
      return List.of();
    }

    public Author get(int id) {
      return new Author("Austen", List.of());
    }

    @Authorize
    public List<Author> getByName(String name) {
      return List.of();
    }
  }

  public static final class Old {
    private Old() {}

    public record Loan(int book) {}

    @Route("loans")
    @ApiVersion("1")
    public static class Loans {
      @GET
      public Loan get() {
        return new Loan(1);
      }
    }
  }

  public record Loan(String isbn) {}

  @Route("loans")
  @ApiVersion("2")
  public static class Loans {
    @GET
    public Loan get() {
      return new Loan("");
    }
  }

  @Route("fees")
  public static class Fees {
    @GET
    @ApiVersion("1")
    public String first() {
      return "";
    }

    @GET
    @ApiVersion({"2", "3"})
    public String later() {
      return "";
    }
  }

  @Route("rooms")
  @ApiVersion({"1", "2"})
  public static class Rooms {
    @GET
    public List<String> get() {
      return List.of();
    }
  }

  @Path("hours")
  public static class Hours {
    @GET
    public String get(@QueryParam("day") String day) {
      return "";
    }

    @PUT
    @Authorize
    public void put(String hours) {}
  }

  /** Half way through a move from {@code @Path}: a scan takes all three to be at /members. */
  @Path("members")
  public static class Members {
    @GET
    public List<String> all(@QueryParam("city") String city) {
      return List.of();
    }

    @GET
    @Route("{id:long}")
    public String one(@PathParam("id") long id) {
      return "";
    }

    @DELETE
    @Route("{id:long}")
    public void remove(@PathParam("id") long id) {}
  }

  /** The application's own filter hides this. */
  @Route("staff")
  public static class Staff {
    @GET
    public String get() {
      return "";
    }
  }
}
