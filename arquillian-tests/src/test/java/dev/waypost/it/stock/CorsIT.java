package dev.waypost.it.stock;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.waypost.AppBuilder;
import dev.waypost.Route;
import dev.waypost.WaypostFeature;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.App;
import dev.waypost.it.host.Call;
import dev.waypost.it.host.Chromium;
import dev.waypost.it.host.Host;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.OnHosts;
import dev.waypost.it.host.Scratch;
import dev.waypost.middleware.AllowList;
import dev.waypost.middleware.Cors;
import dev.waypost.middleware.HttpsOnly;
import dev.waypost.security.Authorize;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.core.Response;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class CorsIT extends HttpSuite {
  private static final String SHOP = "https://shop.example";
  private static final String ALLOW_ORIGIN = "Access-Control-Allow-Origin";

  @Route("orders")
  @Authorize
  public static class Orders {
    @GET
    public Response list() {
      return Response.ok("orders", "text/plain")
          .header("Vary", "Accept-Language")
          .header("X-Total-Count", 3)
          .header("X-Secret", 1)
          .build();
    }

    @PUT
    public String replace() {
      return "replaced";
    }

    @DELETE
    public void clear() {
      throw new IllegalStateException("broken");
    }
  }

  @Route("news")
  public static class News {
    @GET
    public String get() {
      return "news";
    }
  }

  public static class Setup implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      app.scheme("bearer", new NamedBearer()).defaultScheme("bearer");
      Cors cors =
          Cors.origins("https://shop.example")
              .methods("PUT", "DELETE")
              .headers("Authorization", "Content-Type")
              .expose("X-Total-Count")
              .credentials();
      app.group("shop", shop -> shop.add(Orders.class).use(cors));
      app.group(
          "public",
          open -> {
            open.use(Cors.anyOrigin().expose("X-Outer").maxAge(Duration.ofHours(1)))
                .add(News.class);
            open.group(
                "partner",
                partner ->
                    partner
                        .add(News.class)
                        .use(Cors.origins("https://partner.example").methods("patch")));
            open.group("closed", closed -> closed.add(News.class).use(Cors.origins()));
          });
      app.group("home", home -> home.add(News.class));
      app.group(
          "late",
          late -> {
            late.group("closed", closed -> closed.add(News.class).use(Cors.origins()));
            late.add(News.class).use(Cors.anyOrigin());
          });
      app.use("walled", AllowList.of("192.0.2.1"));
      app.group("walled", walled -> walled.add(News.class).use(cors));
      app.group("tls", tls -> tls.add(News.class).use(cors).use(HttpsOnly.create()));
    }
  }

  private Call preflight(String path, String origin, String method) {
    return request("OPTIONS", path)
        .header("Origin", origin)
        .header("Access-Control-Request-Method", method);
  }

  private Call from(String origin, String method, String path) {
    return request(method, path).header("Origin", origin);
  }

  @Test
  void aPreflightToAGuardedRouteNeedsNoCredentials() {
    preflight("/shop/orders", SHOP, "PUT")
        .header("Access-Control-Request-Headers", "authorization,content-type")
        .send()
        .hasStatus(204)
        .hasBody("")
        .hasHeader(ALLOW_ORIGIN, SHOP)
        .hasHeader("Access-Control-Allow-Credentials", "true")
        .hasHeader("Access-Control-Max-Age", "600")
        .hasHeaderItems("Access-Control-Allow-Methods", "GET", "HEAD", "POST", "PUT", "DELETE")
        .hasHeaderItems("Access-Control-Allow-Headers", "Authorization", "Content-Type")
        .hasHeaderItems(
            "Vary", "Origin", "Access-Control-Request-Method", "Access-Control-Request-Headers");
  }

  @Test
  void errorsCarryTheHeaders() {
    from(SHOP, "GET", "/shop/orders").send().hasStatus(401).hasHeader(ALLOW_ORIGIN, SHOP);
    from(SHOP, "GET", "/shop/nothing").send().hasStatus(404).hasHeader(ALLOW_ORIGIN, SHOP);
    from(SHOP, "DELETE", "/shop/orders")
        .bearer("ann")
        .send()
        .hasStatus(500)
        .hasHeader(ALLOW_ORIGIN, SHOP);
  }

  @Test
  void anAnswerKeepsItsOwnVary() {
    from(SHOP, "GET", "/shop/orders")
        .bearer("ann")
        .send()
        .hasBody("orders")
        .hasHeader(ALLOW_ORIGIN, SHOP)
        .hasHeader("Access-Control-Expose-Headers", "X-Total-Count")
        .hasHeaderItems("Vary", "Origin", "Accept-Language");
  }

  @Test
  void aRefusedPreflightNamesTheCause() {
    preflight("/shop/orders", "https://other.example", "PUT")
        .send()
        .isProblem(403, "origin https://other.example")
        .hasNoHeader(ALLOW_ORIGIN);
    preflight("/shop/orders", SHOP, "PATCH")
        .send()
        .isProblem(403, "method PATCH")
        .hasNoHeader(ALLOW_ORIGIN);
    preflight("/shop/orders", SHOP, "PUT")
        .header("Access-Control-Request-Headers", "authorization, x-debug")
        .send()
        .isProblem(403, "header x-debug")
        .hasNoHeader(ALLOW_ORIGIN);
  }

  @Test
  void onlyTheExactOriginIsGranted() {
    for (String origin :
        List.of("null", "http://shop.example", SHOP + ":8443", SHOP + ".other.example", "*")) {
      from(origin, "GET", "/shop/orders")
          .bearer("ann")
          .send()
          .hasStatus(200)
          .hasNoHeader(ALLOW_ORIGIN)
          .hasHeaderContaining("Vary", "Origin");
    }
  }

  @Test
  void anOptionsRequestThatIsNoPreflightIsRouted() {
    from(SHOP, "OPTIONS", "/public/news")
        .send()
        .hasHeaderContaining("Allow", "GET")
        .hasHeader(ALLOW_ORIGIN, "*");
  }

  @Test
  void theInnermostPolicyAloneDecides() {
    preflight("/public/news", SHOP, "GET")
        .send()
        .hasStatus(204)
        .hasHeader(ALLOW_ORIGIN, "*")
        .hasHeader("Access-Control-Max-Age", "3600");
    preflight("/public/partner/news", "https://partner.example", "PATCH")
        .send()
        .hasStatus(204)
        .hasHeader(ALLOW_ORIGIN, "https://partner.example");
    preflight("/public/partner/news", SHOP, "GET").send().hasStatus(403).hasNoHeader(ALLOW_ORIGIN);
    from(SHOP, "GET", "/public/closed/news")
        .send()
        .hasBody("news")
        .hasNoHeader(ALLOW_ORIGIN)
        .hasNoHeader("Access-Control-Expose-Headers");
    from(SHOP, "GET", "/PUBLIC/%63losed/news").send().hasNoHeader(ALLOW_ORIGIN);
  }

  @Test
  void anOuterPolicyAddedLaterDoesNotOpenAnInnerGroup() {
    from(SHOP, "GET", "/late/news").send().hasHeader(ALLOW_ORIGIN, "*");
    from(SHOP, "GET", "/late/closed/news").send().hasBody("news").hasNoHeader(ALLOW_ORIGIN);
    preflight("/late/closed/news", SHOP, "GET").send().hasStatus(403);
  }

  @Test
  void aPageCanReadTheRefusalOfAPartAddedEarlier() {
    preflight("/walled/news", SHOP, "PUT").send().hasStatus(204);
    from(SHOP, "GET", "/walled/news")
        .send()
        .isProblem(403, "address")
        .hasHeader(ALLOW_ORIGIN, SHOP);
  }

  @Test
  void aPreflightDoesNotInviteCredentialsOverPlainHttp() {
    preflight("/tls/news", SHOP, "PUT").send().isProblem(403, "HTTPS").hasNoHeader(ALLOW_ORIGIN);
  }

  @Test
  void otherGroupsAreUntouched() {
    from(SHOP, "GET", "/home/news")
        .send()
        .hasBody("news")
        .hasNoHeader(ALLOW_ORIGIN)
        .hasNoHeader("Vary");
  }

  @Test
  @OnHosts(Host.GRIZZLY)
  void chromiumAllowsOneOriginAndRefusesAnother() throws Exception {
    Chromium chromium = Chromium.find();
    HttpServer friend = HttpServer.create(new InetSocketAddress(Scratch.LOOPBACK, 0), 0);
    HttpServer stranger = HttpServer.create(new InetSocketAddress(Scratch.LOOPBACK, 0), 0);
    try {
      Cors cors =
          Cors.origins(origin(friend))
              .methods("PUT")
              .headers("Authorization")
              .expose("X-Total-Count");
      WaypostSetup setup =
          app ->
              app.scheme("bearer", new NamedBearer())
                  .defaultScheme("bearer")
                  .group("shop", shop -> shop.add(Orders.class).use(cors));
      String api =
          deploy(App.of().embedded(config -> config.register(WaypostFeature.of(setup))))
              .url("/shop/orders");
      servePage(friend, api);
      servePage(stranger, api);

      assertThat(chromium.dumpDom(origin(friend)))
          .contains(
              "put: 200 replaced",
              "anonymous: 401",
              "headers: 3 null",
              "delete: blocked",
              "custom: blocked",
              "cookies: blocked");
      assertThat(chromium.dumpDom(origin(stranger)))
          .contains("put: blocked", "anonymous: blocked", "headers: blocked", "opaque: opaque");
    } finally {
      friend.stop(0);
      stranger.stop(0);
    }
  }

  private static String origin(HttpServer server) {
    return "http://" + Scratch.LOOPBACK + ":" + server.getAddress().getPort();
  }

  /** The no-cors request shows that the API is reachable, so "blocked" is the policy's doing. */
  private static void servePage(HttpServer server, String api) {
    byte[] page =
        """
        <!doctype html><pre id="out"></pre><script>
        const headers = {Authorization: 'Bearer ann'};
        async function attempt(name, options, read) {
          const result = await fetch('%s', options).then(read).catch(() => 'blocked');
          out.textContent += name + ': ' + result + '\\n';
        }
        (async () => {
          await attempt('put', {method: 'PUT', headers}, async r => r.status + ' ' + await r.text());
          await attempt('anonymous', {}, r => r.status);
          await attempt('headers', {headers}, r => r.headers.get('X-Total-Count') + ' ' + r.headers.get('X-Secret'));
          await attempt('delete', {method: 'DELETE', headers}, r => r.status);
          await attempt('custom', {headers: {'X-Debug': '1'}}, r => r.status);
          await attempt('cookies', {credentials: 'include'}, r => r.status);
          await attempt('opaque', {mode: 'no-cors'}, r => r.type);
        })();
        </script>
        """
            .formatted(api)
            .getBytes(UTF_8);
    server.createContext(
        "/",
        call -> {
          try (call) {
            call.getResponseHeaders().add("Content-Type", "text/html");
            call.sendResponseHeaders(200, page.length);
            call.getResponseBody().write(page);
          }
        });
    server.start();
  }
}
