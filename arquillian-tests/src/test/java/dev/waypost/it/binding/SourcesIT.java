package dev.waypost.it.binding;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.waypost.Controller;
import dev.waypost.Links;
import dev.waypost.Resolve;
import dev.waypost.Resolved;
import dev.waypost.Route;
import dev.waypost.it.host.Apart;
import dev.waypost.it.host.App;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.routing.LinkException;
import jakarta.validation.Valid;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.CookieParam;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.Encoded;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.HeaderParam;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.Cookie;
import jakarta.ws.rs.core.UriInfo;
import jakarta.ws.rs.ext.ParamConverter;
import jakarta.ws.rs.ext.ParamConverterProvider;
import jakarta.ws.rs.ext.Provider;
import java.lang.annotation.Annotation;
import java.lang.reflect.Type;
import java.time.LocalDate;
import java.util.Date;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** One set of rules for parameters, beans, fields, resolvers, locators and links. */
class SourcesIT extends HttpSuite {
  private static final String ID = "0f8fad5b-d9cb-469f-a165-70867728950e";

  public enum Status {
    OPEN("open"),
    ON_HOLD("on-hold");

    private final String value;

    Status(String value) {
      this.value = value;
    }

    public static Status fromValue(String text) {
      return Stream.of(values()).filter(one -> one.value.equals(text)).findAny().orElseThrow();
    }
  }

  public enum Size {
    EXTRA_LARGE;

    @JsonValue
    public String label() {
      return "xl";
    }
  }

  public enum Speed {
    @JsonProperty("next-day")
    FAST
  }

  public record OrderId(UUID value) {}

  public record Slug(String value) {}

  public record Count(int count) {}

  public record Tags(List<String> all) {}

  /** Its {@code toString} says nothing that its constructor could read back. */
  public static class Opaque {
    public Opaque(String text) {}
  }

  @Provider
  public static class Converters implements ParamConverterProvider {
    @Override
    @SuppressWarnings("unchecked")
    public <T> ParamConverter<T> getConverter(Class<T> type, Type generic, Annotation[] notes) {
      if (generic.getTypeName().equals("java.util.List<java.lang.Short>")) {
        return (ParamConverter<T>) new Commas();
      }
      return type == Tags.class ? (ParamConverter<T>) new Buggy() : null;
    }
  }

  public static class Commas implements ParamConverter<List<Short>> {
    @Override
    public List<Short> fromString(String text) {
      return text == null ? List.of() : Stream.of(text.split(",")).map(Short::valueOf).toList();
    }

    @Override
    public String toString(List<Short> numbers) {
      return String.join(",", numbers.stream().map(String::valueOf).toList());
    }
  }

  public static class Buggy implements ParamConverter<Tags> {
    @Override
    public Tags fromString(String text) {
      throw text.equals("bug")
          ? new NullPointerException("a slip")
          : new IllegalArgumentException();
    }

    @Override
    public String toString(Tags tags) {
      return "";
    }
  }

  public static class Period {
    @QueryParam("since")
    LocalDate from;

    @Context UriInfo uri;
    @BeanParam Window window;
    boolean draft;

    @HeaderParam("X-Draft")
    public void setDraft(boolean draft) {
      this.draft = draft;
    }
  }

  public record Window(@QueryParam("page-size") @DefaultValue("20") @Max(50) int size) {}

  public record Search(
      String q, Optional<Status> status, List<Long> id, @HeaderParam("X-Draft") boolean draft) {}

  public record Shop(String text) {}

  public static class ShopKey {
    @PathParam("day")
    LocalDate day;
  }

  @Route("v/[action]")
  public static class Values {
    @QueryParam("field")
    Status field;

    @GET
    public String bean(@Valid @BeanParam Period period) {
      return period.from + " " + period.draft + " " + period.window + " " + (period.uri != null);
    }

    @GET
    public String search(@BeanParam Search search) {
      return search.toString();
    }

    @GET
    public String field() {
      return "" + field;
    }

    @GET
    public String enums(Optional<Status> status, Optional<Size> size, Optional<Speed> speed) {
      return status.orElse(null) + " " + size.orElse(null) + " " + speed.orElse(null);
    }

    @POST
    public String locale(Optional<Locale> locale) {
      return locale.map(one -> one.getLanguage() + " " + one.getCountry()).orElse("none");
    }

    @GET
    public String date(Date date) {
      return date.toInstant().toString();
    }

    @GET
    public String http(
        @HeaderParam("X-Since") Date date,
        @HeaderParam("Accept-Language") Locale locale,
        @CookieParam("c") Cookie cookie) {
      return date.toInstant() + " " + locale + " " + cookie.getValue();
    }

    @GET
    public String tags(@QueryParam("tags") Tags tags) {
      return "" + tags;
    }

    @GET
    public String commas(@QueryParam("n") List<Short> numbers) {
      return "" + numbers;
    }

    @GET
    public String encoded(@Encoded @QueryParam("q") String text) {
      return text;
    }

    @GET
    public String element(Optional<@Min(1) Integer> page) {
      return "" + page;
    }

    @PUT
    @Route("{id}")
    public String order(OrderId id, Count count) {
      return id.value() + " " + count.count();
    }

    @GET
    @Route("{slug}")
    public String post(Slug slug) {
      return slug.value();
    }

    @GET
    public String opaque(Opaque value) {
      return "";
    }

    @GET
    public String link(String to, @Context Links links) {
      Map<String, ?> values =
          switch (to) {
            case "post" -> Map.of("slug", new Slug("hello"));
            case "enums" -> Map.of("status", Status.ON_HOLD, "speed", Speed.FAST);
            case "commas" -> Map.of("n", List.of((short) 1, (short) 2));
            case "search" -> Map.of("q", new Slug("pen"), "status", Status.ON_HOLD);
            case "field" -> Map.of("field", Status.ON_HOLD);
            default -> Map.of("value", new Opaque("a"));
          };
      try {
        return links.toAction("Values", to, values).toString().replaceFirst(".*/v/", "");
      } catch (LinkException e) {
        return e.getMessage();
      }
    }
  }

  @Route("days/{day}")
  public static class Days {
    @Resolve("day")
    public Shop load(@BeanParam ShopKey key, @HeaderParam("X-Open") boolean open) {
      return new Shop(key.day + " " + open);
    }

    @GET
    public String get(@Resolved Shop shop) {
      return shop.text();
    }

    @Route("desk")
    public Desk desk(@HeaderParam("X-Open") boolean open, @BeanParam Window window) {
      return new Desk(open + " " + window.size());
    }
  }

  public static class Desk {
    private final String text;

    Desk(String text) {
      this.text = text;
    }

    @GET
    @Route("state")
    public String get() {
      return text;
    }
  }

  @Controller
  public static class ReportsController {
    @GET
    public String export(String action, Optional<String> controller, Optional<String> area) {
      return action + " " + controller.orElse("-") + " " + area.orElse("-");
    }

    @GET
    public String link(@Context Links links) {
      return links
          .toAction(
              "Reports", "export", Map.of("action", "print it", "controller", "c", "area", "north"))
          .toString();
    }
  }

  public static class Flags {
    @QueryParam("on")
    boolean on;
  }

  @Path("plain")
  public static class Plain {
    @QueryParam("on")
    boolean field;

    @GET
    public String get(@QueryParam("on") boolean on, @BeanParam Flags flags) {
      return field + " " + on + " " + flags.on;
    }
  }

  @Apart
  public record Unreadable(Runnable task, @DefaultValue("x") int count) {}

  @Apart
  @Route("mistakes")
  public static class Mistakes {
    @QueryParam("runner")
    Runnable runner;

    @GET
    public void get(@BeanParam Unreadable bean) {}
  }

  @Override
  protected App app() {
    return super.app().libraries("jackson-annotations");
  }

  private void refused(String path, String name) {
    get(path).isProblem(400, "`" + name + "`").hasJson("/errors/0/field", name);
  }

  @Test
  void aBeansFieldsSettersAndInnerBeansBind() {
    request("GET", "/v/bean?since=2027-03-01")
        .header("X-Draft", "1")
        .send()
        .hasBody("2027-03-01 true Window[size=20] true");
    get("/v/bean").hasBody("null false Window[size=20] true");
    refused("/v/bean?since=soon", "since");
    refused("/v/bean?page-size=x", "page-size");
  }

  @Test
  void aRecordsComponentsBindAsParametersDo() {
    get("/v/search?Q=pen&status=on-hold&id%5B%5D=4&id%5B%5D=9")
        .hasBody("Search[q=pen, status=Optional[ON_HOLD], id=[4, 9], draft=false]");
    refused("/v/search", "q");
    refused("/v/search?q=a&id%5B0%5D=x", "id");
  }

  @Test
  void aResourcesFieldsBind() {
    get("/v/field?field=on-hold").hasBody("ON_HOLD");
    refused("/v/field?field=gone", "field");
  }

  @Test
  void resolversAndLocatorsBind() {
    request("GET", "/days/2027-03-01").header("X-Open", "yes").send().hasBody("2027-03-01 true");
    refused("/days/monday", "day");
    request("GET", "/days/2027-03-01/desk/state?page-size=5")
        .header("X-Open", "ON")
        .send()
        .hasBody("true 5");
  }

  @Test
  void plainResourcesKeepJerseysRules() {
    get("/plain?on=yes").hasBody("false false false");
    get("/plain?on=true").hasBody("true true true");
  }

  @Test
  void anEnumTakesItsPublicSpellingAndItsName() {
    get("/v/enums?status=on-hold&size=xl&speed=next-day").hasBody("ON_HOLD EXTRA_LARGE FAST");
    get("/v/enums?status=on_hold&size=EXTRA_LARGE&speed=fast").hasBody("ON_HOLD EXTRA_LARGE FAST");
    get("/v/enums?status=shut").isProblem(400, "must be one of open, on-hold.");
  }

  @Test
  void localesAndDatesAreReadStrictly() {
    post("/v/locale?locale=fr-CA").hasBody("fr CA");
    post("/v/locale?locale=fr_CA").hasBody("fr CA");
    post("/v/locale?locale=f").isProblem(400, "`locale`");
    get("/v/date?date=2024-05-31T13:45:00-02:00").hasBody("2024-05-31T15:45:00Z");
    get("/v/date?date=2024-05-31").hasBody("2024-05-31T00:00:00Z");
    refused("/v/date?date=13/45/2024", "date");
  }

  @Test
  void headersMayAlsoBeWrittenAsHttpWritesThem() {
    request("GET", "/v/http")
        .header("X-Since", "Fri, 31 May 2024 13:45:00 GMT")
        .header("Accept-Language", "fr-CA,fr;q=0.9")
        .header("Cookie", "c=crumb")
        .send()
        .hasBody("2024-05-31T13:45:00Z fr_CA crumb");
    get("/v/encoded?q=a%20b+c").hasBody("a%20b+c");
  }

  @Test
  void aConvertersBugIsALogged500() {
    refused("/v/tags?tags=bad", "tags");
    get("/v/tags").hasBody("null");
    get("/v/commas").hasBody("[]");
    get("/v/tags?tags=bug").isProblem(500).hasBodyWithout("slip");
    assertThat(logOfThisTest()).contains("Converting a value failed", "a slip");
  }

  @Test
  void aRecordOfOneComponentIsARouteValueOrElseTheBody() {
    request("PUT", "/v/order/" + ID).json("{\"count\":3}").send().hasBody(ID + " 3");
    request("PUT", "/v/order/7").json("{\"count\":3}").send().isProblem(400, "`id` must be a UUID");
  }

  @Test
  void aRuleInsideAnOptionalIsChecked() {
    get("/v/element?page=1").hasBody("Optional[1]");
    refused("/v/element?page=0", "page");
  }

  @Test
  void linksWriteWhatBindingReads() {
    get("/v/link?to=post").hasBody("post/hello");
    get("/v/link?to=enums").hasBody("enums?speed=next-day&status=on-hold");
    get("/v/link?to=commas").hasBody("commas?n=1,2");
    get("/v/link?to=search").hasBody("search?q=pen&status=on-hold");
    get("/v/link?to=field").hasBody("field?field=on-hold");
    get("/v/link?to=opaque").hasBodyContaining("`value` would not be read back");
  }

  @Test
  void theNamesThatChooseAnActionBindFromTheQuery() {
    get("/reports/export?action=print").hasBody("print - -");
    refused("/reports/export", "action");
    String link = get("/reports/link").hasStatus(200).body();
    get(link.replaceFirst("(?i).*/reports/", "/reports/")).hasBody("print it c north");
  }

  @Test
  void aMemberThatCannotBindStopsDeployment() {
    assertThat(deploymentFailure(App.of(Mistakes.class, Unreadable.class)))
        .contains("Nothing converts `task`", "The default `x`", "Nothing converts `runner`");
  }
}
