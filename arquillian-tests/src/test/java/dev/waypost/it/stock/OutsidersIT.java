package dev.waypost.it.stock;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.waypost.AppBuilder;
import dev.waypost.Route;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.App;
import dev.waypost.it.host.Call;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.Libraries;
import dev.waypost.it.host.Reply;
import dev.waypost.middleware.ConditionalRequests;
import dev.waypost.middleware.Cors;
import dev.waypost.middleware.ForwardedHeaders;
import dev.waypost.middleware.RateLimit;
import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Middleware;
import dev.waypost.security.Guard;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.UriInfo;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** Requests that come through several proxies, from other origins, or from tenants. */
class OutsidersIT extends HttpSuite {
  @Route("root")
  public static class Root {
    @GET
    public String get(@Context UriInfo uri) {
      return uri.getBaseUri().toString();
    }
  }

  public static class Setup implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      app.scheme("bearer", new NamedBearer()).defaultScheme("bearer");
      ForwardedHeaders proxy = ForwardedHeaders.xForwarded("127.0.0.1", "10.0.0.0/8");
      mount(app, "all", proxy.host().port().prefix());
      mount(app, "least", proxy);
      mount(app, "address", ForwardedHeaders.xForwardedFor("127.0.0.1"));
      mount(app, "standard", ForwardedHeaders.forwarded("127.0.0.1", "10.0.0.0/8"));
      mount(app, "listed", proxy.host().allowHosts("Shop.example", "*.shop.example:443"));
      mount(app, "direct", ForwardedHeaders.xForwarded("10.0.0.0/8").allowHosts("shop.example"));
      mount(app, "sub", Cors.origins("https://*.shop.example").anyHeader().credentials());
      mount(app, "asked", Cors.originsMatching(origin -> !origin.contains("other")));

      RateLimit once = RateLimit.of(1, Duration.ofHours(1));
      app.use("tenants", once.perCaller().per(Setup::tenant));
      app.use("early", once.per(Setup::tenant));
      app.use("header", once.per(exchange -> exchange.request().getHeaderString("X-Key")));
      for (String prefix : List.of("tenants", "early", "header")) {
        app.group(prefix, group -> group.add(Root.class).authorize(Guard.signedIn()));
      }
      ConditionalRequests.create().except(Root.class).tag(Root.class, exchange -> Optional.of(1));
    }

    private static void mount(AppBuilder app, String prefix, Middleware part) {
      app.group(prefix, group -> group.add(Root.class).use(part));
    }

    private static String tenant(Exchange exchange) {
      return exchange.identity().map(caller -> caller.getName().split("@")[1]).orElse(null);
    }
  }

  @Override
  protected App app() {
    return super.app().libraries(Libraries.bucket4j());
  }

  /** Takes pairs: the ending of an {@code X-Forwarded-} header's name, and its value. */
  private Reply through(String group, String... headers) {
    Call call = request("GET", "/" + group + "/root").header("Host", "inner:81");
    for (int i = 0; i < headers.length; i += 2) {
      call.header("X-Forwarded-" + headers[i], headers[i + 1]);
    }
    return call.send();
  }

  private String root(String start) {
    return start + base().getRawPath() + "/";
  }

  @Test
  void theUrlComesFromTheClientsOwnHop() {
    through(
            "all",
            "For",
            "192.0.2.1, 10.0.0.2",
            "Proto",
            "https, http",
            "Host",
            "shop.example, lb",
            "Port",
            "8443, 80",
            "Prefix",
            "/a/, /b")
        .hasBody(root("https://shop.example:8443/a/b"));
    through("all", "For", "192.0.2.1, 10.0.0.2", "Proto", "https", "Port", "443")
        .hasBody(root("https://inner"));
  }

  @Test
  void whatLiesLeftOfThatHopIsIgnored() {
    through(
            "all",
            "For",
            "10.0.0.9, 192.0.2.1",
            "Proto",
            "https, http",
            "Host",
            "made.up, shop.example",
            "Port",
            "1, 80",
            "Prefix",
            "/.., /b")
        .hasBody(root("http://shop.example/b"));
    request("GET", "/standard/root")
        .header("Forwarded", "for=192.0.2.1;host=shop.example, for=10.0.0.2;proto=https")
        .send()
        .hasBody(root("http://shop.example"));
  }

  @Test
  void onlyChosenHeadersAreRead() {
    through("address", "For", "192.0.2.1", "Proto", "https").hasBody(root("http://inner:81"));
    through("least", "Proto", "https", "Port", "1", "Host", "made.up")
        .hasBody(root("https://inner:81"));
    through("all", "Port", "65536").isProblem(400, "port");
    through("all", "Port", "80/x").isProblem(400, "port");
  }

  @Test
  void onlyListedHostsAreServed() {
    for (String host : List.of("shop.example", "SHOP.example.:8443", "a.b.shop.example")) {
      through("listed", "Proto", "https", "Host", host).hasStatus(200);
    }
    for (String host : List.of("evilshop.example", "shop.example.other", "a.shop.example:8443")) {
      through("listed", "Proto", "https", "Host", host).isProblem(400, host);
    }
    through("listed").isProblem(400, "inner:81");
    through("direct", "Host", "shop.example").isProblem(400, "inner:81");
    assertThatThrownBy(() -> ForwardedHeaders.xForwarded("::1").allowHosts("https://shop.example"))
        .hasMessageContaining("like shop.example");
  }

  private Call preflight(String group, String origin) {
    return request("OPTIONS", "/" + group + "/root")
        .header("Origin", origin)
        .header("Access-Control-Request-Method", "GET");
  }

  @Test
  void aWildcardCoversSubdomainsAlone() {
    for (String origin : List.of("https://a.shop.example", "https://a.b.shop.example")) {
      request("GET", "/sub/root")
          .header("Origin", origin)
          .send()
          .hasHeader("Access-Control-Allow-Origin", origin);
    }
    for (String origin :
        List.of(
            "https://evilshop.example",
            "null",
            "https://shop.example",
            "https://.shop.example",
            "http://a.shop.example",
            "https://a.shop.example:8443",
            "https://a.shop.example.other",
            "https://other/.shop.example",
            "https://*.shop.example")) {
      preflight("sub", origin).send().isProblem(403, "origin");
    }
    for (String pattern :
        List.of("https://*shop.example", "https://a.*.shop.example", "https://*")) {
      assertThatThrownBy(() -> Cors.origins(pattern)).hasMessageContaining(pattern);
    }
  }

  @Test
  void aPredicateIsAskedOnlyAboutRealOrigins() {
    preflight("asked", "https://one.example")
        .send()
        .hasHeader("Access-Control-Allow-Origin", "https://one.example");
    preflight("asked", "https://other.example").send().isProblem(403);
    preflight("asked", "null").send().isProblem(403);
  }

  @Test
  void anyHeaderNamesThoseAskedFor() {
    preflight("sub", "https://a.shop.example")
        .header("Access-Control-Request-Headers", "authorization,x-trace")
        .send()
        .hasHeader("Access-Control-Allow-Headers", "authorization, x-trace");
    preflight("sub", "https://a.shop.example")
        .header("Access-Control-Request-Headers", "a b")
        .send()
        .isProblem(403, "header");
  }

  private Reply as(String caller, String group) {
    return request("GET", "/" + group + "/root").header("X-Key", caller).send();
  }

  @Test
  void aKeyAfterPerCallerCountsByTenant() {
    as("ann@red", "tenants").hasStatus(200);
    as("bob@blue", "tenants").hasStatus(200);
    as("cy@red", "tenants").hasStatus(429);
  }

  @Test
  void aKeyThatIsReadTooEarlyIsReported() {
    as("ann@red", "header").hasStatus(200);
    assertThat(logOfThisTest()).doesNotContain("perCaller()");
    as("ann@red", "early").hasStatus(200);
    assertThat(logOfThisTest()).contains("Write perCaller().per(key)");
  }

  @Test
  void aTagThatExceptOverrulesIsReported() {
    assertThat(log()).contains("both tag and except for " + Root.class.getName());
  }
}
