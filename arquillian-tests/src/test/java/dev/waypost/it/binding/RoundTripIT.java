package dev.waypost.it.binding;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.waypost.Links;
import dev.waypost.Route;
import dev.waypost.it.host.Call;
import dev.waypost.it.host.HttpSuite;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.CookieParam;
import jakarta.ws.rs.FormParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.HeaderParam;
import jakarta.ws.rs.MatrixParam;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Context;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URLEncoder;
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
import java.util.Date;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * For each simple type and each source, seeded values come back equal from a request and from a
 * link, and mangled text is a 400 that names the value.
 */
class RoundTripIT extends HttpSuite {
  private static final int SEEDS = 3;

  public enum Level {
    LOW,
    VERY_HIGH
  }

  public record Key(UUID value) {
    public static Key fromString(String text) {
      return new Key(UUID.fromString(text));
    }
  }

  /** The same value for the same seed, in the test and in the application. */
  public static final class Samples {
    static Object of(String type, int seed) {
      Random random = new Random(31L * type.hashCode() + 7919L * seed);
      ZonedDateTime time =
          Instant.ofEpochMilli(random.nextLong(4_000_000_000_000L))
              .atZone(
                  ZoneId.of(
                      List.of("Europe/Oslo", "America/St_Johns", "Asia/Tokyo").get(seed % 3)));
      return switch (type) {
        case "boolean" -> seed % 2 == 0;
        case "byte" -> (byte) random.nextInt();
        case "short" -> (short) random.nextInt();
        case "integer" -> random.nextInt();
        case "long" -> random.nextLong();
        case "float" -> random.nextFloat() * 1e9f;
        case "double" -> random.nextGaussian() * 1e-5;
        case "biginteger" -> new BigInteger(100, random);
        case "bigdecimal" -> BigDecimal.valueOf(random.nextLong(), random.nextInt(9));
        case "character" -> (char) random.nextInt('a', 'z');
        case "string" -> "a+%2F&=#?" + random.nextInt();
        case "uuid" -> new UUID(random.nextLong(), random.nextLong());
        case "level" -> Level.values()[seed % 2];
        case "key" -> new Key(new UUID(random.nextLong(), random.nextLong()));
        case "locale" -> List.of(Locale.CANADA_FRENCH, Locale.GERMAN, Locale.TAIWAN).get(seed % 3);
        case "date" -> Date.from(time.toInstant());
        case "instant" -> time.toInstant();
        case "localdate" -> time.toLocalDate();
        case "localtime" -> time.toLocalTime();
        case "localdatetime" -> time.toLocalDateTime();
        case "offsettime" -> time.toOffsetDateTime().toOffsetTime();
        case "offsetdatetime" -> time.toOffsetDateTime();
        case "zoneddatetime" -> time;
        case "year" -> Year.from(time);
        case "yearmonth" -> YearMonth.from(time);
        case "monthday" -> MonthDay.from(time);
        case "duration" -> Duration.ofMillis(random.nextInt());
        case "period" -> Period.of(seed, random.nextInt(12), random.nextInt(31));
        case "zoneid" -> time.getZone();
        case "zoneoffset" -> time.getOffset();
        default -> throw new IllegalArgumentException(type);
      };
    }

    /** As a client writes it, which owes nothing to the library. */
    static String text(Object value) {
      if (value instanceof Date date) {
        return date.toInstant().toString();
      } else if (value instanceof Key key) {
        return key.value().toString();
      }
      return value instanceof Locale locale ? locale.toLanguageTag() : value.toString();
    }
  }

  public record Holder<T>(@QueryParam("bean") T value) {}

  /** Each subclass takes its type from every source, and says whether it got the sample alone. */
  public abstract static class Echo<T> {
    @QueryParam("field")
    T field;

    @PathParam("type")
    String type;

    @POST
    @Route("{seed:int}/{path?}")
    public String post(
        int seed,
        Optional<T> path,
        Optional<T> named,
        List<T> list,
        @QueryParam("query") T query,
        @HeaderParam("header") T header,
        @CookieParam("cookie") T cookie,
        @MatrixParam("matrix") T matrix,
        @FormParam("form") T form,
        @BeanParam Holder<T> bean) {
      return verdict(
          seed,
          Stream.of(
                  path.stream(),
                  named.stream(),
                  list.stream(),
                  Stream.<Object>of(query, header, cookie, matrix, form, field, bean.value()))
              .flatMap(values -> values));
    }

    @POST
    @Route("list/{seed:int}")
    public String list(int seed, List<T> list) {
      return verdict(seed, list.stream().map(Object.class::cast));
    }

    private String verdict(int seed, Stream<Object> values) {
      List<Object> got = values.filter(Objects::nonNull).toList();
      return got.equals(List.of(Samples.of(type, seed))) ? "same" : got.toString();
    }

    @GET
    @Route("link/{seed:int}")
    public String link(int seed, String source, @Context Links links) {
      Map<String, Object> values =
          Map.of("seed", seed, "type", type, source, Samples.of(type, seed));
      return links
          .toAction(getClass().getSimpleName().replaceAll("\\W.*", ""), "post", values)
          .toString();
    }
  }

  @Route("{type:regex(boolean)}")
  public static class OfBoolean extends Echo<Boolean> {}

  @Route("{type:regex(byte)}")
  public static class OfByte extends Echo<Byte> {}

  @Route("{type:regex(short)}")
  public static class OfShort extends Echo<Short> {}

  @Route("{type:regex(integer)}")
  public static class OfInteger extends Echo<Integer> {}

  @Route("{type:regex(long)}")
  public static class OfLong extends Echo<Long> {}

  @Route("{type:regex(float)}")
  public static class OfFloat extends Echo<Float> {}

  @Route("{type:regex(double)}")
  public static class OfDouble extends Echo<Double> {}

  @Route("{type:regex(biginteger)}")
  public static class OfBigInteger extends Echo<BigInteger> {}

  @Route("{type:regex(bigdecimal)}")
  public static class OfBigDecimal extends Echo<BigDecimal> {}

  @Route("{type:regex(character)}")
  public static class OfCharacter extends Echo<Character> {}

  @Route("{type:regex(string)}")
  public static class OfString extends Echo<String> {}

  @Route("{type:regex(uuid)}")
  public static class OfUUID extends Echo<UUID> {}

  @Route("{type:regex(level)}")
  public static class OfLevel extends Echo<Level> {}

  @Route("{type:regex(key)}")
  public static class OfKey extends Echo<Key> {}

  @Route("{type:regex(locale)}")
  public static class OfLocale extends Echo<Locale> {}

  @Route("{type:regex(date)}")
  public static class OfDate extends Echo<Date> {}

  @Route("{type:regex(instant)}")
  public static class OfInstant extends Echo<Instant> {}

  @Route("{type:regex(localdate)}")
  public static class OfLocalDate extends Echo<LocalDate> {}

  @Route("{type:regex(localtime)}")
  public static class OfLocalTime extends Echo<LocalTime> {}

  @Route("{type:regex(localdatetime)}")
  public static class OfLocalDateTime extends Echo<LocalDateTime> {}

  @Route("{type:regex(offsettime)}")
  public static class OfOffsetTime extends Echo<OffsetTime> {}

  @Route("{type:regex(offsetdatetime)}")
  public static class OfOffsetDateTime extends Echo<OffsetDateTime> {}

  @Route("{type:regex(zoneddatetime)}")
  public static class OfZonedDateTime extends Echo<ZonedDateTime> {}

  @Route("{type:regex(year)}")
  public static class OfYear extends Echo<Year> {}

  @Route("{type:regex(yearmonth)}")
  public static class OfYearMonth extends Echo<YearMonth> {}

  @Route("{type:regex(monthday)}")
  public static class OfMonthDay extends Echo<MonthDay> {}

  @Route("{type:regex(duration)}")
  public static class OfDuration extends Echo<Duration> {}

  @Route("{type:regex(period)}")
  public static class OfPeriod extends Echo<Period> {}

  @Route("{type:regex(zoneid)}")
  public static class OfZoneId extends Echo<ZoneId> {}

  @Route("{type:regex(zoneoffset)}")
  public static class OfZoneOffset extends Echo<ZoneOffset> {}

  private Call call(String type, int seed, String source, String text) {
    String url = "/" + type + "/" + seed;
    String encoded = URLEncoder.encode(text, UTF_8).replace("+", "%20");
    return switch (source) {
      case "path" -> request("POST", url + "/" + encoded);
      case "matrix" -> request("POST", url + ";matrix=" + encoded);
      case "header" -> request("POST", url).header("header", text);
      case "cookie" -> request("POST", url).header("Cookie", "cookie=" + text);
      case "form" -> request("POST", url).form("form=" + encoded);
      case "named in a form" -> request("POST", url).form("named=" + encoded);
      case "list in a body" ->
          request("POST", "/" + type + "/list/" + seed).json("[\"" + text + "\"]");
      default -> request("POST", url + "?" + source + "=" + encoded);
    };
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "boolean",
        "byte",
        "short",
        "integer",
        "long",
        "float",
        "double",
        "biginteger",
        "bigdecimal",
        "character",
        "string",
        "uuid",
        "level",
        "key",
        "locale",
        "date",
        "instant",
        "localdate",
        "localtime",
        "localdatetime",
        "offsettime",
        "offsetdatetime",
        "zoneddatetime",
        "year",
        "yearmonth",
        "monthday",
        "duration",
        "period",
        "zoneid",
        "zoneoffset"
      })
  void aValueComesBackEqualOrIsRefusedByName(String type) {
    List<String> inUrl = List.of("path", "named", "list", "query", "field", "bean");
    List<String> others =
        List.of("matrix", "header", "cookie", "form", "named in a form", "list in a body");
    for (int seed = 0; seed < SEEDS; seed++) {
      String text = Samples.text(Samples.of(type, seed));
      int at = new Random(seed + text.hashCode()).nextInt(text.length() + 1);
      String mangled = text.substring(0, at) + "~!" + text.substring(at);
      for (String source : Stream.concat(inUrl.stream(), others.stream()).toList()) {
        call(type, seed, source, text).send().hasBody("same");
        if (!type.equals("string")) {
          call(type, seed, source, mangled)
              .send()
              .isProblem(400)
              .hasJson("/errors/0/field", source.split(" ")[0]);
        }
      }
      for (String source : inUrl) {
        String link = get("/" + type + "/link/" + seed + "?source=" + source).hasStatus(200).body();
        post(link.substring(link.indexOf("/" + type + "/"))).hasBody("same");
      }
    }
  }
}
