package dev.waypost.it.binding;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonProperty;
import dev.waypost.Body;
import dev.waypost.Controller;
import dev.waypost.Links;
import dev.waypost.Route;
import dev.waypost.it.host.App;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.Needs;
import dev.waypost.it.host.Reply;
import dev.waypost.it.host.Trait;
import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Use;
import dev.waypost.security.AntiForgery;
import jakarta.json.bind.annotation.JsonbProperty;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.annotation.WebFilter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.validation.Valid;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotBlank;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.FormParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.Form;
import jakarta.ws.rs.core.MediaType;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.junit.jupiter.api.Test;

/** Forms, lists and charsets in a request's body, and the forms of an answer. */
class BodiesIT extends HttpSuite {
  private static final String FORM = MediaType.APPLICATION_FORM_URLENCODED;
  private static final String JSON = MediaType.APPLICATION_JSON;

  public record Signup(@NotBlank String email, int age, boolean news, List<String> topic) {}

  public static class Person {
    @JsonProperty("first_name")
    @JsonbProperty("first_name")
    @NotBlank
    public String firstName;

    public int visits = 7;
    @JsonIgnore public boolean admin;
  }

  public record Line(@Min(1) int count) {}

  public record Note(String text) {}

  @WebFilter(urlPatterns = "/*", asyncSupported = true)
  public static class ReadsParameters implements Filter {
    @Override
    public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
        throws IOException, ServletException {
      if (String.valueOf(((HttpServletRequest) request).getQueryString()).contains("filtered")) {
        request.getParameter("email");
      }
      chain.doFilter(request, response);
    }
  }

  @Controller
  public static class AccountsController {
    public String register(String email, int age, Optional<String> note) {
      return email + " " + age + " " + note.orElse("-");
    }

    public String find(String email) {
      return "by email";
    }

    public String find(long phone) {
      return "by phone";
    }

    public String close(int id, @Context Exchange exchange) {
      return id + " " + exchange.routeValues().get("id");
    }

    @Use(AntiForgery.class)
    public String comment(String text) {
      return text;
    }

    @GET
    public String token(@Context Exchange exchange) {
      return AntiForgery.create().token(exchange);
    }

    @GET
    public String link(@Context Links links) {
      return links.toAction("Accounts", "register", Map.of()).toString();
    }
  }

  @Route("b/[action]")
  public static class Bodies {
    @POST
    public String agree(@FormParam("agree") boolean agree, Form form) {
      return agree + " " + form.asMap().size();
    }

    @POST
    @Route("{shop}")
    public String visit(String shop, @FormParam("name") String name) {
      return shop + " " + name;
    }

    @POST
    @Consumes({FORM, JSON})
    public String signup(@Valid Signup signup) {
      return signup.toString();
    }

    @POST
    @Consumes({FORM, JSON})
    public String person(@Valid Person person) {
      return person.firstName + " " + person.visits + " " + person.admin;
    }

    @POST
    public String labels(List<String> labels) {
      return labels.toString();
    }

    @POST
    public String ids(List<Long> id) {
      return id.toString();
    }

    @POST
    public String lines(List<@Valid Line> lines) {
      return lines.toString();
    }

    @POST
    public String people(List<@Valid Person> people) {
      return "ok";
    }

    @POST
    public String note(Note note) {
      return note.text();
    }

    @POST
    public String text(@Body String text) {
      return text;
    }

    @GET
    public Optional<Note> maybe(Optional<String> text) {
      return text.map(Note::new);
    }

    @GET
    public Optional<String> maybeText(Optional<String> text) {
      return text;
    }

    @GET
    public CompletionStage<Optional<List<Note>>> later(Optional<String> text) {
      return CompletableFuture.supplyAsync(
          () -> text.map(one -> List.of(new Note(one))),
          // Made here, as the JDK's timer would hand on the class loader of an earlier application.
          task -> new Thread(task).start());
    }

    @GET
    public Note sure() {
      return new Note("a");
    }
  }

  @Override
  protected App app() {
    return super.app().libraries("jackson-annotations");
  }

  private Reply form(String path, String body) {
    return request("POST", path).form(body).send();
  }

  private Reply bytes(String path, String type, String text, Charset charset) {
    return request("POST", path).header("Content-Type", type).body(text.getBytes(charset)).send();
  }

  @Test
  void aFormsFieldsBindByNameAfterRouteValues() {
    form("/accounts/register", "Email=%C3%A5%40b.no&age=5&note=").hasBody("å@b.no 5 -");
    form("/accounts/register?age=6&email=old", "email=new").hasBody("new 6 -");
    form("/b/visit/east", "shop=west&name=a+b").hasBody("east a b");
    form("/accounts/register", "email=a&age=x").isProblem(400, "`age` must be");
    form("/accounts/register", "email=a").isProblem(400, "`age` is required");
    form("/accounts/register", "email=a&age=1&age=2").isProblem(400, "`age` must be given once");
  }

  @Test
  void aFormChoosesAmongOverloadsAndStandsInForAnOptionalRouteValue() {
    form("/accounts/find", "email=a").hasBody("by email");
    form("/accounts/find", "phone=5").hasBody("by phone");
    form("/accounts/close", "id=5").hasBody("5 5");
    form("/accounts/close/4", "id=5").hasBody("4 4");
  }

  @Test
  void aLinkToAFormsActionNeedsNoneOfItsFields() {
    get("/accounts/link").hasStatus(200).hasBodyContaining("/register");
  }

  @Test
  void aFormStaysReadable() {
    form("/b/agree", "agree=on&other=1").hasBody("true 2");
    Reply issued = get("/accounts/token");
    for (String query : List.of("", "?filtered")) {
      request("POST", "/accounts/comment" + query)
          .header("Cookie", issued.header("Set-Cookie").split(";")[0])
          .form("_csrf=" + issued.body() + "&text=hello")
          .send()
          .hasBody("hello");
    }
    form("/accounts/comment", "text=hello").isProblem(403);
  }

  @Test
  @Needs(Trait.SERVLET)
  void aFormThatAServletFilterHasReadBinds() {
    form("/accounts/register?filtered&email=old", "email=%C3%A5+b&age=5").hasBody("å b 5 -");
    form("/b/visit/east?filtered&name=query", "name=form").hasBody("east form");
  }

  @Test
  void aFormPastALimitIsRefused() {
    form("/accounts/register", "email=a&age=1" + "&x".repeat(10_000))
        .isProblem(400, "10000 values");
    form("/accounts/register", "a".repeat((2 << 20) + 1)).isProblem(413, "2 MiB");
  }

  @Test
  void anotherBodyIsNoForm() {
    post("/b/visit/east", "{\"name\":\"a\"}").isProblem(415, "must be a form");
    post("/b/visit/east").hasBody("east null");
  }

  @Test
  void aRecordOrBeanBindsFromAFormOnlyWhereTheMethodConsumesForms() {
    form("/b/signup", "email=a&age=5&topic=x&topic=y&_csrf=z")
        .hasBody("Signup[email=a, age=5, news=false, topic=[x, y]]");
    form("/b/signup", "age=5&news=on").isProblem(400, "`email` must not be blank");
    form("/b/signup", "email=a").isProblem(400, "`age` is required");
    form("/b/person", "first_name=Ann").hasBody("Ann 7 false");
    form("/b/person", "visits=1").isProblem(400, "`first_name` must not be blank");
    form("/b/person", "first_name=Ann&admin=true").isProblem(400, "`admin` must be left out");
    post("/b/person", "{\"first_name\":\"Ann\"}").hasBody("Ann 7 false");
    form("/b/note", "text=a").isProblem(415);
  }

  @Test
  void aListComesFromTheBodyOrTheQuery() {
    post("/b/labels", "[\"x\",\"y\"]").hasBody("[x, y]");
    post("/b/labels?labels=z").hasBody("[z]");
    post("/b/labels?labels=z", "").hasBody("[z]");
    form("/b/ids", "id%5B%5D=4&id%5B%5D=9").hasBody("[4, 9]");
    post("/b/ids", "[4,9]").hasBody("[4, 9]");
    post("/b/labels?labels=z", "[\"x\"]").isProblem(400, "`labels`", "not in both");
    post("/b/ids", "[4.5]").isProblem(400, "`id` must be a whole number");
    for (String bad :
        List.of("[null]", "{\"labels\":[\"x\"]}", "[[\"x\"]]", "[{}]", "5", "[\"x\"")) {
      post("/b/labels", bad).isProblem(400);
    }
    request("POST", "/b/labels").body("text/csv", "x,y").send().isProblem(415);
  }

  @Test
  void violationsInsideAListAreFoundAndNamedAsInTheJson() {
    post("/b/lines", "[{\"count\":0}]").isProblem(400).hasJson("/errors/0/field", "[0].count");
    post("/b/person", "{}").isProblem(400).hasJson("/errors/0/field", "first_name");
    post("/b/people", "[{}]").isProblem(400).hasJson("/errors/0/field", "[0].first_name");
  }

  @Test
  void jsonIsReadInItsCharset() {
    String text = "crème €" + "🍰a".repeat(3000);
    String json = "{\"text\":\"" + text + "\"}";
    for (Charset marked : List.of(UTF_8, UTF_16LE, UTF_16BE)) {
      bytes("/b/note", JSON, "\uFEFF" + json, marked).hasBody(text);
    }
    Charset windows = Charset.forName("windows-1252");
    bytes("/b/note", JSON + ";charset=windows-1252", "{\"text\":\"è€\"}", windows).hasBody("è€");
    bytes("/b/note", JSON, "{\n\"text\":\"è€\"\n}", windows)
        .isProblem(400, "not valid UTF-8 at line 2.");
    bytes("/b/note", JSON + ";charset=us-ascii", json, UTF_8).isProblem(400, "not valid US-ASCII");
    bytes("/b/note", JSON + ";charset=nope", json, UTF_8).isProblem(415, "charset");
  }

  @Test
  void formsAndTextAreReadInTheirCharset() {
    bytes("/accounts/register", FORM, "\uFEFFemail=è&age=5 \r\n\r\n", UTF_8).hasBody("è 5 -");
    bytes("/accounts/register", FORM, "\uFEFFemail=%C3%A8&age=5", UTF_16LE).hasBody("è 5 -");
    bytes("/accounts/register", FORM + ";charset=ISO-8859-1", "email=%E8é&age=5", ISO_8859_1)
        .hasBody("èé 5 -");
    form("/b/visit/east", "name=%E8").isProblem(400, "not percent-encoded UTF-8");
    bytes("/b/text", "text/plain", "\uFEFFè", UTF_8).hasBody("è");
    bytes("/b/text", "text/plain", "è!", ISO_8859_1).isProblem(400, "not valid UTF-8");
  }

  @Test
  void aReturnedOptionalIsItsValueOrA404() {
    get("/b/maybe?text=a").hasContentType(JSON).hasJson("{\"text\":\"a\"}");
    get("/b/maybeText?text=a").hasContentType("text/plain").hasBody("a");
    get("/b/later?text=a").hasContentType(JSON).hasJson("[{\"text\":\"a\"}]");
    for (String path : List.of("/b/maybe", "/b/maybeText", "/b/later")) {
      get(path).isProblem(404);
    }
  }

  @Test
  void aMediaTypeThatNothingWritesIsA406() {
    for (String path : List.of("/b/sure", "/b/maybe?text=a")) {
      request("GET", path).accept("application/xml").send().isProblem(406, "`Accept`");
      request("GET", path)
          .accept("text/html,application/xml;q=0.9,*/*;q=0.8")
          .send()
          .hasContentType(JSON)
          .hasJson("{\"text\":\"a\"}");
    }
  }
}
