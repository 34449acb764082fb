package dev.waypost.it.routing;

import dev.waypost.AppBuilder;
import dev.waypost.Route;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.Host;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.Reply;
import dev.waypost.pipeline.Problem;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.core.Response;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Paths and queries that are refused, and the largest that are not. */
class LimitsIT extends HttpSuite {
  /** Stands for a server that lets a longer request line through than these do. */
  public static class Setup implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      app.use(
          "long",
          (exchange, next) -> {
            exchange.rewrite(
                "/files/"
                    + "a"
                        .repeat(
                            Integer.parseInt(exchange.request().getHeaderString("X-Length"))
                                - "/files/".length()));
            return next.proceed();
          });
    }
  }

  public static class Echo {
    @GET
    @Route("files/{*path}")
    public String file(String path) {
      return "file of " + path.length();
    }

    @GET
    @Route("names/{name?}")
    public Response name(String name) {
      return Response.ok(name).header("X-Reached", "yes").build();
    }

    @GET
    @Route("sum")
    public String sum(List<Integer> n) {
      return "count " + n.size();
    }

    @GET
    @Route("costly/{v:regex((.*a){{6}}b)}")
    public String costly(String v) {
      return "matched";
    }

    @GET
    @Route("big/{v}")
    public String big(BigDecimal v) {
      return "digits " + v.precision();
    }

    @GET
    @Route("whole/{v}")
    public String whole(BigInteger v) {
      return "digits " + v.toString().length();
    }
  }

  @Test
  void aPathMayHave256Segments() {
    get("/files" + "/a".repeat(255)).hasBody("file of 509");
    get("/files" + "/a".repeat(256)).isProblem(414, "more than 256 segments");
  }

  @Test
  void aPathMayHave8192Characters() {
    request("GET", "/long").header("X-Length", "8192").send().hasBody("file of 8185");
    request("GET", "/long")
        .header("X-Length", "8193")
        .send()
        .isProblem(414, "longer than 8192 characters");
  }

  @Test
  void aQueryMayHave1000Values() {
    get("/sum?n=1" + "&n=1".repeat(999)).hasBody("count 1000");
    get("/sum?n=1" + "&n=1".repeat(1000)).isProblem(400, "more than 1000 values");
  }

  @Test
  void aRegexThatSpendsItsBudgetIsA400() {
    get("/costly/" + "a".repeat(6) + "b").hasBody("matched");
    get("/costly/" + "a".repeat(200)).isProblem(400, "too many steps");
  }

  @Test
  void numbersHaveAGreatestLength() {
    get("/big/" + "9".repeat(400)).hasBody("digits 400");
    get("/big/" + "9".repeat(401)).isProblem(400, "`v`");
    get("/big/1e100").hasBody("digits 1");
    get("/big/1e101").isProblem(400, "`v`");
    get("/whole/" + "9".repeat(1000)).hasBody("digits 1000");
    get("/whole/" + "9".repeat(1001)).isProblem(400, "`v`");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "files/a/../b",
        "files/a/./b",
        "files/a/%2e%2e/b",
        "files/a/.%2E/b",
        "files/a/..%2Fb",
        "files/a/b%2F..",
        "x/../names/a",
        "names/%2e"
      })
  void aDotSegmentInAnySpellingIsA400(String path) {
    get("/" + path).isProblem(400, "dot segment");
  }

  @Test
  void soIsOneWithMatrixParameters() {
    Reply reply = get("/files/a/..;x/b").hasStatus(400);
    if (host() != Host.JETTY) { // It answers first, with a page of its own.
      reply.isProblem(400, "dot segment");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {".hidden", "a..b", "..a", "a."})
  void otherDotsAreText(String name) {
    get("/names/" + name).hasBody(name).hasHeader("X-Reached", "yes");
  }

  /** Some servers answer these themselves: with 400, with 500, or with an empty 200. */
  @ParameterizedTest
  @ValueSource(
      strings = {"a%00b", "a%ffb", "a%C3", "a%zzb", "a%", "..%5Cb", "%C0%AE%C0%AE", "a/.."})
  void nulBadEscapesBadUtf8AndAClosingDotSegmentNeverReachAMethod(String name) {
    Reply reply = get("/names/" + name);
    if (Problem.MEDIA_TYPE.equals(reply.header("Content-Type"))) {
      reply.isProblem(400, "The path");
    } else {
      reply.hasNoHeader("X-Reached");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"..", "../a", "a%5C..%5Cb", "a%00"})
  void aQueryValueThatStandsInForARouteValueIsHeldToTheSameRules(String name) {
    get("/names?name=" + name).isProblem(400, "`name`", "dot segment or NUL");
    get("/names?name=a/b..c").hasBody("a/b..c");
  }

  @Test
  void anEmptySegmentMatchesOnlyInACatchAll() {
    get("/files/a//b").hasBody("file of 4");
    get("/names//a").isProblem(404);
  }
}
