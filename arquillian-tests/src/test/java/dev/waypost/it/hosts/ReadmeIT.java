package dev.waypost.it.hosts;

import dev.waypost.AppBuilder;
import dev.waypost.Controller;
import dev.waypost.Resolve;
import dev.waypost.Resolved;
import dev.waypost.Route;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.Reply;
import dev.waypost.pipeline.Identity;
import dev.waypost.pipeline.Middleware;
import dev.waypost.security.ApiKeyScheme;
import dev.waypost.security.Authorize;
import jakarta.ws.rs.ApplicationPath;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.core.Application;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** The README's program. */
class ReadmeIT extends HttpSuite {
  @ApplicationPath("api")
  public static class Library extends Application {}

  @Controller
  public static class BooksController {
    public String getAll() { // GET /api/books
      return "every book";
    }

    public String get(int id) { // GET /api/books/5
      return "book " + id;
    }
  }

  @Route("members")
  @Authorize(roles = "staff") // guards the children too
  public static class Members {
    @Resolve("memberId") // empty: 404
    public Optional<String> load(int memberId) {
      return Optional.ofNullable(Map.of(1, "first member").get(memberId));
    }
  }

  @Route(parent = Members.class, value = "{memberId:int}/loans")
  public static class Loans {
    @GET
    @Route("{isbn:isbn}") // GET /api/members/1/loans/9780000000002
    public String get(@Resolved String member, String isbn) {
      return member + " has " + isbn;
    }
  }

  public static class Setup implements WaypostSetup { // found by itself
    @Override
    public void configure(AppBuilder app) {
      app.use(Middleware.after(exchange -> exchange.responseHeaders().add("X-Library", "open")));
      app.constraint("isbn", value -> value.matches("97[89][0-9]{10}"));
      app.scheme("key", ApiKeyScheme.of(this::owner)).defaultScheme("key");
    }

    private Optional<Identity> owner(String key) { // look it up in your own store
      return key.equals("demo") ? Optional.of(Identity.of("desk", "staff")) : Optional.empty();
    }
  }

  @Test
  void showsAllFiveCapabilities() {
    String loan = "/members/1/loans/9780000000002";
    get("/books").hasBody("every book").hasHeader("X-Library", "open");
    get("/books/5").hasBody("book 5");
    get(loan).isProblem(401);
    withKey(loan).hasBody("first member has 9780000000002");
    withKey("/members/2/loans/9780000000002").isProblem(404, "memberId");
    withKey("/members/1/loans/123").isProblem(404, "No route");
  }

  private Reply withKey(String path) {
    return request("GET", path).header("X-API-Key", "demo").send();
  }
}
