package dev.waypost.it.explain;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.ApiVersion;
import dev.waypost.AppBuilder;
import dev.waypost.Route;
import dev.waypost.Routes;
import dev.waypost.Versioning;
import dev.waypost.WaypostSetup;
import dev.waypost.explorer.RouteExplorer;
import dev.waypost.it.host.Apart;
import dev.waypost.it.host.App;
import dev.waypost.it.host.Chromium;
import dev.waypost.it.host.Host;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.OnHosts;
import dev.waypost.middleware.RequestId;
import dev.waypost.pipeline.Endpoint;
import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Identity;
import dev.waypost.pipeline.Middleware;
import dev.waypost.pipeline.Next;
import dev.waypost.pipeline.Use;
import dev.waypost.security.Authorize;
import dev.waypost.security.BasicScheme;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.MediaType;
import java.net.URLEncoder;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.glassfish.jersey.server.ServerProperties;
import org.junit.jupiter.api.Test;

class ExplorerIT extends HttpSuite {
  private static final String MARKUP = "'\"><i id=made>&amp;$";

  @Route("explorer")
  @Authorize(roles = "admin")
  public static class Explorer extends RouteExplorer {}

  @Path("open")
  public static class OpenExplorer extends RouteExplorer {}

  @Route("orders")
  public static class Orders {
    @GET
    @Route("{id:int:min(1)}")
    @Use(Audit.class)
    public String get(int id) {
      return "order";
    }

    @DELETE
    @Route("{id:int:min(1)}")
    @Authorize(roles = "<b>clerk</b>")
    public void delete(int id) {}

    @GET
    @Route("named/{name}")
    @ApiVersion("2.5")
    public String named(String name) {
      return name;
    }
  }

  @Path("files")
  public static class Plain {
    @GET
    @Path("{name: [^/]+}")
    public String get(@PathParam("name") String name) {
      return name;
    }
  }

  public static class Audit implements Middleware {
    @Override
    public CompletionStage<Void> invoke(Exchange exchange, Next next) {
      return next.proceed();
    }
  }

  /** Works the explorer in a frame, and writes down what it sees. */
  @Path("driver")
  public static class Driver {
    @GET
    @Produces(MediaType.TEXT_HTML)
    public String page() {
      return """
          <!doctype html><meta charset="utf-8"><pre id="seen"></pre>
          <iframe src="open" width="1200" height="800"></iframe>
          <script>
          const frame = document.querySelector('iframe');
          const see = (what, value) => seen.append(what + ': ' + value + '\\n');
          const loaded = () => new Promise(done => frame.onload = done);
          const all = selector => [...frame.contentDocument.querySelectorAll(selector)];
          const one = selector => all(selector)[0];
          const shown = selector => all(selector).filter(e => e.checkVisibility()).map(e => e.textContent);
          const press = (target, key) => target.dispatchEvent(new KeyboardEvent('keydown', {key, bubbles: true}));
          const type = (target, text) => { target.value = text; target.dispatchEvent(new Event('input')); };
          (async () => {
            await loaded();
            see('styled', frame.contentWindow.getComputedStyle(one('.row')).display);
            see('count', one('#count').textContent);
            all('summary').find(e => e.textContent === '/orders').click();
            see('folded', shown('.row button'));
            press(one('summary'), '/');
            see('focus', frame.contentDocument.activeElement.id);
            type(one('#search'), 'ORDERS delete');
            see('found', shown('.row button') + ' in ' + shown('summary') + ', ' + one('#count').textContent);
            all('.row:not([hidden]) button')[0].click();
            const url = frame.contentDocument.activeElement;
            url.setRangeText('5');
            see('filled', one('#method').value + ' ' + url.value);
            one('form').requestSubmit();
            await loaded();
            see('answer', one('#answer b').textContent + ' ' + shown('.winner button') + ', ' + one('#count').textContent);
            press(one('#search'), 'Escape');
            see('cleared', one('#count').textContent);
            const markup = `'"><i id=made>`;
            one('#method').value = 'GET';
            type(one('#url'), '/orders/named/' + markup);
            all('[name=user], [name=roles], #search').forEach(e => type(e, markup));
            one('form').requestSubmit();
            await loaded();
            see('text', one('#answer .chip').textContent === 'name = ' + markup && one('[name=user]').value === markup);
            see('made', all('#made, #tree b').length);
            see('requests', frame.contentWindow.performance.getEntriesByType('resource').length);
          })().catch(error => see('error', error));
          </script>
          """;
    }
  }

  public static class Setup implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      app.use(RequestId.create());
      app.scheme(
              "basic",
              BasicScheme.of("Test", (user, password) -> Optional.of(Identity.of(user, user))))
          .defaultScheme("basic");
      app.versioning(Versioning.query("v").orLatest());
    }
  }

  @Apart
  @Route("alone")
  public static class Alone {
    @GET
    @Produces(MediaType.TEXT_PLAIN)
    public String endpoints(@Context Routes routes) {
      return routes.endpoints().stream().map(Endpoint::template).toList().toString();
    }
  }

  @Override
  protected App app() {
    return super.app().property(ServerProperties.WADL_FEATURE_DISABLE, true);
  }

  @Test
  void isAbsentUnlessMounted() {
    deploy(
            App.of(Alone.class)
                .property(ServerProperties.WADL_FEATURE_DISABLE, true)
                .embedded(config -> config.packages("dev.waypost.explorer")))
        .get("/alone")
        .hasBody("[/alone]");
  }

  @Test
  void isGuardedLikeAnyRoute() {
    get("/explorer").isProblem(401);
    request("GET", "/explorer?url=/orders/5&roles=admin")
        .basic("clerk", "any")
        .send()
        .isProblem(403);
    request("GET", "/explorer")
        .basic("admin", "any")
        .send()
        .hasStatus(200)
        .hasContentType("text/html")
        .hasHeader("Cache-Control", "no-store")
        .hasHeaderContaining("Content-Security-Policy", "default-src 'none'");
  }

  @Test
  void listsEveryEndpointWithItsDetails() {
    get("/open")
        .hasBodyContaining(
            ">Orders.get<",
            ">DELETE<",
            ">2.5<",
            "role &lt;b&gt;clerk&lt;/b&gt; (basic)",
            ">Audit<",
            "</span> RequestId</p>",
            ">Plain.get<",
            "[^/]+}</summary>")
        .hasBodyWithout("id='answer'");
  }

  @Test
  void explainsAUrlForTheCallerTypedIn() {
    get("/open?url=/orders/0").hasBodyContaining(">404</b>", "min(1)</code> refused");
    get("/open?url=/explorer").hasBodyContaining(">401</b>");
    get("/open?url=/explorer&user=u1").hasBodyContaining(">403</b>");
    get("/open?url=/explorer&roles=clerk,+admin").hasBodyContaining(">200</b>");
    get("/open?url=/orders/5&method=put").hasBodyContaining(">405</b>", "<option selected>PUT<");
  }

  @Test
  void keepsWhatIsTypedAsText() {
    String typed = URLEncoder.encode(MARKUP, UTF_8);
    for (String start : List.of("/orders/", "/orders/named/", "/files/", "/orders/5/")) {
      for (String method : List.of("GET", typed)) {
        get("/open?method="
                + method
                + "&url="
                + start
                + typed
                + "&user="
                + typed
                + "&roles="
                + typed
                + "&search="
                + typed)
            .hasStatus(200)
            .hasBodyContaining("&#39;&quot;&gt;&lt;i id=made&gt;&amp;amp;$")
            .hasBodyWithout("<i ", "<I ");
      }
    }
  }

  @Test
  @OnHosts(Host.GRIZZLY)
  void worksInABrowser() throws Exception {
    assertThat(Chromium.find().dumpDom(url("/driver")))
        .contains(
            """
        styled: grid
        count: 7 endpoints
        folded: Driver.page,Explorer.page,Plain.get,OpenExplorer.page
        focus: search
        found: Orders.delete in /orders,/{id:int:min(1)}, 1 of 7 endpoints
        filled: DELETE /orders/5
        answer: 401 Orders.delete, 1 of 7 endpoints
        cleared: 7 endpoints
        text: true
        made: 0
        requests: 0
        """);
  }
}
