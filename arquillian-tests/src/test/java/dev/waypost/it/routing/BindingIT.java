package dev.waypost.it.routing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.AppBuilder;
import dev.waypost.Body;
import dev.waypost.Route;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.Needs;
import dev.waypost.it.host.Reply;
import dev.waypost.it.host.Trait;
import dev.waypost.security.Authorize;
import jakarta.validation.Valid;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Positive;
import jakarta.validation.constraints.Size;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.FormParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.HeaderParam;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.ext.ParamConverter;
import jakarta.ws.rs.ext.ParamConverterProvider;
import jakarta.ws.rs.ext.Provider;
import jakarta.xml.bind.annotation.XmlRootElement;
import java.lang.annotation.Annotation;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.reflect.Type;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.MonthDay;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Period;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Values from the URL, bodies, and the validation of both. */
class BindingIT extends HttpSuite {
  public static class Setup implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      app.scheme("role", new RoleHeader()).defaultScheme("role");
    }
  }

  public enum Colour {
    RED,
    DARK_BLUE
  }

  public record Money(long cents) {}

  public record Isbn(String digits) {
    public static Isbn valueOf(String text) {
      if (!text.matches("[0-9]{3}")) {
        throw new IllegalArgumentException("secret detail");
      }
      return new Isbn(text);
    }
  }

  public record Slug(String text) {}

  @Provider
  public static class MoneyConverter implements ParamConverterProvider, ParamConverter<Money> {
    @Override
    @SuppressWarnings("unchecked")
    public <T> ParamConverter<T> getConverter(
        Class<T> type, Type generic, Annotation[] annotations) {
      return type == Money.class ? (ParamConverter<T>) this : null;
    }

    @Override
    public Money fromString(String text) {
      return text == null
          ? null
          : new Money(new BigDecimal(text).movePointRight(2).longValueExact());
    }

    @Override
    public String toString(Money money) {
      return BigDecimal.valueOf(money.cents(), 2).toString();
    }
  }

  @Retention(RetentionPolicy.RUNTIME)
  public @interface Commas {}

  @Provider
  public static class CommaConverter
      implements ParamConverterProvider, ParamConverter<List<Integer>> {
    @Override
    @SuppressWarnings("unchecked")
    public <T> ParamConverter<T> getConverter(
        Class<T> type, Type generic, Annotation[] annotations) {
      return type == List.class && Stream.of(annotations).anyMatch(Commas.class::isInstance)
          ? (ParamConverter<T>) this
          : null;
    }

    @Override
    public List<Integer> fromString(String text) {
      return text == null ? List.of() : Stream.of(text.split(",")).map(Integer::valueOf).toList();
    }

    @Override
    public String toString(List<Integer> numbers) {
      return numbers.stream().map(String::valueOf).collect(Collectors.joining(","));
    }
  }

  @Route("as/[action]/{v?}")
  public static class Types {
    @GET
    public String aBoolean(boolean v) {
      return "" + v;
    }

    @GET
    public String aByte(byte v) {
      return "" + v;
    }

    @GET
    public String aShort(short v) {
      return "" + v;
    }

    @GET
    public String anInt(int v) {
      return "" + v;
    }

    @GET
    public String aLong(Long v) {
      return "" + v;
    }

    @GET
    public String aFloat(float v) {
      return "" + v;
    }

    @GET
    public String aDouble(double v) {
      return "" + v;
    }

    @GET
    public String aChar(char v) {
      return "" + v;
    }

    @GET
    public String bigInteger(BigInteger v) {
      return "" + v;
    }

    @GET
    public String bigDecimal(BigDecimal v) {
      return "" + v;
    }

    @GET
    public String uuid(UUID v) {
      return "" + v;
    }

    @GET
    public String colour(Colour v) {
      return "" + v;
    }

    @GET
    public String dayOfWeek(DayOfWeek v) {
      return "" + v;
    }

    @GET
    public String date(LocalDate v) {
      return "" + v;
    }

    @GET
    public String time(LocalTime v) {
      return "" + v;
    }

    @GET
    public String offsetTime(OffsetTime v) {
      return "" + v;
    }

    @GET
    public String dateTime(LocalDateTime v) {
      return "" + v;
    }

    @GET
    public String instant(Instant v) {
      return "" + v;
    }

    @GET
    public String offsetDateTime(OffsetDateTime v) {
      return "" + v;
    }

    @GET
    public String zonedDateTime(ZonedDateTime v) {
      return "" + v;
    }

    @GET
    public String year(Year v) {
      return "" + v;
    }

    @GET
    public String yearMonth(YearMonth v) {
      return "" + v;
    }

    @GET
    public String monthDay(MonthDay v) {
      return "" + v;
    }

    @GET
    public String duration(Duration v) {
      return "" + v;
    }

    @GET
    public String period(Period v) {
      return "" + v;
    }

    @GET
    public String zoneId(ZoneId v) {
      return "" + v;
    }

    @GET
    public String zoneOffset(ZoneOffset v) {
      return "" + v;
    }

    @GET
    public String money(Money v) {
      return "" + v.cents();
    }

    @GET
    public String isbn(Isbn v) {
      return v.digits();
    }

    @GET
    public String slug(Slug v) {
      return v.text();
    }
  }

  public static class Filter {
    @QueryParam("page-size")
    @Max(50)
    public int size;

    @PathParam("shop")
    public String shop;
  }

  @Route("q/[action]")
  public static class Queries {
    @GET
    public String text(String v) {
      return "[" + v + "]";
    }

    @GET
    public String maybe(Optional<String> v, Optional<Integer> n) {
      return v.orElse("-") + " " + n.orElse(-1);
    }

    @GET
    public String many(List<Integer> a, Set<Colour> b, SortedSet<String> c, long[] d) {
      return a + " " + b + " " + c + " " + Arrays.toString(d);
    }

    @GET
    public String stated(
        @QueryParam("on") boolean flag,
        @QueryParam("n") Integer count,
        @QueryParam("price") Money price,
        @HeaderParam("X-Count") int header) {
      return flag + " " + count + " " + price + " " + header;
    }

    @GET
    @Route("{shop}")
    public String bean(@Valid @BeanParam Filter filter) {
      return filter.shop + " " + filter.size;
    }

    @GET
    public String commas(@Commas @QueryParam("a") List<Integer> a, @Commas List<Integer> b) {
      return a + " " + b;
    }

    @POST
    public String form(@FormParam("name") String name, int id) {
      return id + " " + name;
    }

    @GET
    @Route("{id:int:min(1)?}")
    public String standIn(Integer id) {
      return "id " + id;
    }
  }

  public record Line(@NotBlank String product, @Min(1) int count) {}

  public record Order(@NotBlank String customer, @NotNull List<@Valid Line> lines) {}

  public static class Node {
    public Node next;
    public int value;
  }

  @XmlRootElement
  public static class Note {
    public String text;
  }

  /** No library can make one. */
  public static class Unmakeable {
    public final int a;

    Unmakeable(int a, int b) {
      this.a = a + b;
    }
  }

  @Route("shops/{shopId:int}/orders")
  public static class Orders {
    @GET
    public String list(
        int shopId,
        Optional<LocalDate> since,
        List<Colour> colour,
        @DefaultValue("20") @Max(100) int size) {
      return shopId + " " + since.orElse(null) + " " + colour + " " + size;
    }

    @POST
    public String create(int shopId, @Valid Order order) {
      return order.customer() + " " + order.lines().size();
    }
  }

  @Route("b/[action]")
  public static class Bodies {
    @POST
    public String optional(Optional<Line> line) {
      return line.map(Line::product).orElse("none");
    }

    @POST
    public String text(@Body String text) {
      return "[" + text + "]";
    }

    @POST
    public String maybeText(@Body Optional<String> text) {
      return text.orElse("none");
    }

    @POST
    public String bytes(byte[] bytes) {
      return bytes.length + " bytes";
    }

    @POST
    public String numbers(@Body List<Integer> numbers) {
      return numbers.toString();
    }

    @POST
    public String primitive(@Body int number) {
      return "" + number;
    }

    @POST
    public String xml(Note note) {
      return note.text;
    }

    @POST
    public String node(Node node) {
      return "" + node.value;
    }

    @POST
    public String unmakeable(Unmakeable body) {
      return "" + body.a;
    }

    @POST
    public String several(
        @Min(1) int page,
        @Size(max = 2) @QueryParam("q") String text,
        List<@Positive Integer> ids,
        @Valid Line line) {
      return "ok";
    }

    @POST
    @Authorize
    public String guarded(@Min(1) int page, @Valid Line line) {
      return "ok";
    }

    @GET
    @NotNull
    public String badResult() {
      return null;
    }
  }

  private static final String ORDERS = "/shops/1/orders";

  /** A 400 that shows nothing of the code behind it. */
  private static Reply refused(Reply reply, String... detail) {
    return reply
        .isProblem(400, detail)
        .hasBodyWithout(
            "Exception", "java.", "jakarta.", "jackson", "yasson", "BindingIT", "secret");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ' ',
      textBlock =
          """
      aBoolean TRUE true maybe
      aByte -128 -128 128
      aShort 007 7 32768
      anInt %2B5 5 %D9%A5
      anInt -5 -5 1.0
      aLong 9223372036854775807 9223372036854775807 9223372036854775808
      aFloat 1.5 1.5 1.5f
      aDouble 1E3 1000.0 NaN
      aChar %C3%A9 é ab
      bigInteger 99999999999999999999 99999999999999999999 0x10
      bigDecimal 12.50 12.50 12,50
      bigDecimal 1e2 1E+2 1e999999999
      uuid 0F8FAD5B-D9CB-469F-A165-70867728950E 0f8fad5b-d9cb-469f-a165-70867728950e 1-1-1-1-1
      colour dark_Blue DARK_BLUE 0
      dayOfWeek monday MONDAY mon
      date 2024-02-29 2024-02-29 2023-02-29
      time 13:45 13:45 25:00
      offsetTime 13:45Z 13:45Z 13:45
      dateTime 2024-05-31t13:45 2024-05-31T13:45 2024-05-31T13:45Z
      instant 2024-05-31T13:45:00%2B02:00 2024-05-31T11:45:00Z 2024-05-31T13:45:00
      offsetDateTime 2024-05-31T13:45-05:00 2024-05-31T13:45-05:00 2024-05-31
      zonedDateTime 2024-05-31T13:45:00z 2024-05-31T13:45Z today
      year 2024 2024 MMXXIV
      yearMonth 2024-05 2024-05 2024-13
      monthDay --05-31 --05-31 --02-30
      duration pt15m PT15M 15
      period P2D P2D 2
      zoneId Europe%2FOslo Europe/Oslo Europe%2FAtlantis
      zoneOffset -05:00 -05:00 -25:00
      money 12.50 1250 12.505
      isbn 123 123 12
      """)
  void aTypeBindsFromPathAndQueryOrIsA400(String action, String sent, String bound, String bad) {
    for (String start : List.of("/as/" + action + "/", "/as/" + action + "?V=")) {
      get(start + sent).hasStatus(200).hasBody(bound);
      refused(get(start + bad), "`v` must be ").hasJson("/errors/0/field", "v");
    }
  }

  @Test
  void aConstructorThatTakesTextConverts() {
    get("/as/slug/a-b").hasBody("a-b");
  }

  @Test
  void a400SaysWhatWouldDo() {
    refused(get("/as/colour/green"), "must be one of RED, DARK_BLUE.");
    refused(get("/as/instant?v=2024-05-31T13:45:00+02:00"), "with any + written as %2B");
    get("/as/instant/2024-05-31T13:45:00+02:00").hasBody("2024-05-31T11:45:00Z");
  }

  @Test
  void routeValuesQueryAndDefaultsBindTogether() {
    get(ORDERS).hasBody("1 null [] 20");
    get(ORDERS + "?since=2024-05-31&colour=red&colour=dark_blue&size=5&shopId=2")
        .hasBody("1 2024-05-31 [RED, DARK_BLUE] 5");
  }

  @Test
  void aQueryIsDecodedAsAForm() {
    get("/q/text?v=a+b").hasBody("[a b]");
    get("/q/text?v=a%20b").hasBody("[a b]");
    get("/q/text/?%76=a%2Bb%26c=d").hasBody("[a+b&c=d]");
    get("/q/text?v=cr%C3%A8me%F0%9F%8D%B0").hasBody("[crème🍰]");
    get("/q/text?&&v=a&").hasBody("[a]");
    refused(get("/q/text?v=cr%E8me"), "not percent-encoded UTF-8");
  }

  @Test
  void aMissingOrRepeatedValueIsA400() {
    refused(get("/q/text"), "`v` is required");
    refused(get("/as/anInt"), "`v` is required");
    refused(get("/q/text?v=a&V=b"), "`v` must be given once");
  }

  @Test
  void anEmptyValueIsAbsentOnlyWhereItIsOptional() {
    get("/q/maybe?v=&n=").hasBody("- -1");
    get("/q/maybe?v=a&n=2").hasBody("a 2");
    get("/q/text?v=").hasBody("[]");
  }

  @Test
  void aRepeatedKeyFillsACollection() {
    get("/q/many?a=2&a=1&A=2&b=red&b=RED&c=z&c=y&d=7&d=8").hasBody("[2, 1, 2] [RED] [y, z] [7, 8]");
    get("/q/many").hasBody("[] [] [] []");
    refused(get("/q/many?a=1,2"), "`a`");
  }

  @Test
  void aConverterForAWholeListComesFirst() {
    get("/q/commas?a=1,2&b=3,4").hasBody("[1, 2] [3, 4]");
    refused(get("/q/commas?a=1&b=3,x"), "`b`");
  }

  @Test
  void aNumberMayBeTheBody() {
    post("/b/primitive", "5").hasBody("5");
    refused(post("/b/primitive", ""), "The request needs a body.");
    refused(post("/b/primitive", "null"), "The request needs a body.");
  }

  @Test
  void jaxRsAnnotationsWorkAndABadValueIsA400() {
    request("GET", "/q/stated?on=TRUE&n=2&price=1.50")
        .header("X-Count", "3")
        .send()
        .hasBody("true 2 Money[cents=150] 3");
    get("/q/stated").hasBody("false null null 0");
    get("/q/bean/east?page-size=5").hasBody("east 5");
    request("POST", "/q/form?id=1").form("name=a+b").send().hasBody("1 a b");
    refused(get("/q/stated?on=maybe"), "`on`");
    refused(get("/q/stated?price=free"), "`price`");
    refused(get("/q/bean/east?page-size=x"), "`page-size`");
    refused(request("GET", "/q/stated").header("X-Count", "x").send(), "`X-Count`");
  }

  @Test
  void constraintsSeeAQueryValueThatStandsInForARouteValue() {
    get("/q/standIn?id=5").hasBody("id 5");
    get("/q/standIn?id=").hasBody("id null");
    get("/q/standIn?id=0").isProblem(404);
  }

  @Test
  void anyOtherTypeIsTheBody() {
    post(ORDERS, "{\"customer\":\"Åse\",\"lines\":[{\"product\":\"pen\",\"count\":1}]}")
        .hasBody("Åse 1");
    post("/b/numbers", "[1,2]").hasBody("[1, 2]");
    request("POST", "/b/bytes").body(new byte[3]).send().hasBody("3 bytes");
    request("POST", "/b/node").json("{\"value\":4}").chunked().send().hasBody("4");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "null"})
  void aMissingBodyIsA400(String json) {
    refused(post(ORDERS, json), "The request needs a body.");
  }

  @Test
  void aMissingBodyIsA400WithoutAContentTypeAndForText() {
    refused(post(ORDERS), "The request needs a body.");
    refused(request("POST", ORDERS).json("").chunked().send(), "The request needs a body.");
    refused(request("POST", "/b/text").body("text/plain", "").send(), "The request needs a body.");
    post("/b/bytes").hasBody("0 bytes");
  }

  @Test
  void anOptionalBodyMayBeMissing() {
    post("/b/optional").hasBody("none");
    post("/b/optional", "").hasBody("none");
    post("/b/optional", "{\"product\":\"pen\",\"count\":1}").hasBody("pen");
    post("/b/maybeText").hasBody("none");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{",
        "{\"customer\":\"a\",}",
        "{'customer':'a'}",
        "customer=a",
        "<order/>",
        "{\"lines\":[{\"count\":1,",
        "{\"lines\":[{\"count\" 1}]}",
        "{\"customer\":\"a"
      })
  void malformedJsonIsA400ThatSaysSo(String json) {
    refused(post(ORDERS, json), "The body is not well-formed");
  }

  @Test
  void malformedJsonIsPlaced() {
    refused(post(ORDERS, "{\n\"customer\": \"a\",\n\"lines\" []}"), "at line 3, column");
  }

  @ParameterizedTest
  @ValueSource(strings = {"[]", "[5]", "5", "true", " "})
  void jsonOfAnotherFormIsA400(String json) {
    refused(post(ORDERS, json), "body");
  }

  @Test
  void aFieldOfTheWrongTypeIsNamed() {
    refused(post("/b/node", "{\"value\":\"many\"}"), "`value`").hasJson("/errors/0/field", "value");
    refused(post("/b/node", "{\"value\":{}}"), "`value`");
    refused(post("/b/node", "{\"next\":{\"next\":{\"value\":\"x\"}}}"), "`next.next.value`");
  }

  @Test
  void aFieldOfARecordIsNamedToo() {
    refused(
        post(ORDERS, "{\"customer\":\"a\",\"lines\":[{\"product\":\"pen\",\"count\":\"many\"}]}"),
        host().has(Trait.JAKARTA_EE) ? "`lines.count`" : "`lines[0].count`");
    refused(post(ORDERS, "{\"customer\":\"a\",\"lines\":5}"), "`lines`");
  }

  @Test
  @Needs(Trait.PLAIN_JERSEY)
  void aFieldThatJacksonDoesNotKnowIsNamed() {
    refused(post("/b/node", "{\"valu\":1}"), "`valu` is unknown.");
  }

  @Test
  void bytesThatAreNoTextAndDeepNestingAreA400() {
    refused(
        request("POST", "/b/node")
            .header("Content-Type", "application/json")
            .body(new byte[] {'{', (byte) 0xff, 0, 1})
            .send());
    refused(
        post("/b/node", "{\"next\":".repeat(5000) + "{}" + "}".repeat(5000)), "nested too deeply");
  }

  @Test
  void aBodyThatNothingReadsIsA415() {
    request("POST", ORDERS).body("text/csv", "a,b").send().isProblem(415, "`Content-Type`");
    request("POST", "/b/text")
        .body("text/plain;charset=nope", "a")
        .send()
        .isProblem(415, "charset");
  }

  @Test
  void aMalformedHeaderIsA400ThatNamesIt() {
    refused(request("GET", ORDERS).accept("text/;;q").send(), "`Accept`");
    Reply reply = request("POST", ORDERS).body("json", "{}").send().hasStatus(400);
    if (host().has(Trait.EMBEDDED)) { // Jersey's servlet answers this one before routing.
      refused(reply, "`Content-Type`");
    }
  }

  @Test
  void malformedXmlIsA400ThatSaysSo() {
    request("POST", "/b/xml")
        .body("application/xml", "<note><text>a</text></note>")
        .send()
        .hasBody("a");
    refused(
        request("POST", "/b/xml").body("application/xml", "<note>\n<text>a</note>").send(),
        "not well-formed at line 2");
  }

  @Test
  void aBodyTypeThatCannotBeMadeIsTheServersFault() {
    post("/b/unmakeable", "{\"a\":1}").isProblem(500).hasBodyWithout("Unmakeable");
    assertThat(logOfThisTest()).contains("No body can be read as", "Unmakeable");
  }

  @Test
  void failedValidatorsListEachField() {
    refused(post(ORDERS, "{\"customer\":\" \",\"lines\":[{\"product\":\"pen\",\"count\":0}]}"))
        .hasJson(
            """
        {
          "type": "about:blank",
          "title": "Bad Request",
          "status": 400,
          "detail": "The request is not valid: `customer` must not be blank; `lines[0].count` must be greater than or equal to 1.",
          "errors": [
            {"field": "customer", "message": "must not be blank"},
            {"field": "lines[0].count", "message": "must be greater than or equal to 1"}
          ]
        }""");
  }

  @Test
  void parametersAreListedByTheNamesThatTheClientWrote() {
    assertThat(
            refused(post("/b/several?page=0&q=abc&ids=1&ids=-1", "{\"product\":\"\",\"count\":1}"))
                .json()
                .findValuesAsText("field"))
        .containsExactly("ids[1]", "page", "product", "q");
    refused(get(ORDERS + "?size=101"), "`size` must be less than or equal to 100");
    refused(get("/q/bean/east?page-size=51")).hasJson("/errors/0/field", "page-size");
  }

  @Test
  void bindingAndValidationComeAfterAuthorization() {
    for (String query : List.of("?page=0", "?page=x", "")) {
      post("/b/guarded" + query, "{").isProblem(401);
      refused(
          request("POST", "/b/guarded" + query)
              .header("X-Role", "any")
              .json("{\"product\":\"a\",\"count\":1}")
              .send(),
          "`page`");
    }
  }

  @Test
  void anInvalidResultIsNotTheClientsFault() {
    get("/b/badResult").isProblem(500);
  }
}
