package dev.waypost.it.hosts;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.AppBuilder;
import dev.waypost.Controller;
import dev.waypost.Links;
import dev.waypost.Route;
import dev.waypost.Routes;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.Apart;
import dev.waypost.it.host.App;
import dev.waypost.it.host.Deployment;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.Needs;
import dev.waypost.it.host.Trait;
import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Middleware;
import dev.waypost.pipeline.Next;
import jakarta.annotation.PreDestroy;
import jakarta.annotation.Resource;
import jakarta.ejb.EJB;
import jakarta.ejb.Stateless;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.RequestScoped;
import jakarta.inject.Inject;
import jakarta.transaction.TransactionSynchronizationRegistry;
import jakarta.transaction.Transactional;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.UriInfo;
import java.util.Map;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.logging.Logger;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Resources, setups and components as CDI beans, EJBs and bare classes. */
@Needs(Trait.JAKARTA_EE)
class BeansIT extends HttpSuite {
  @ApplicationScoped
  public static class Shared {
    private final Map<String, AtomicInteger> counts = new ConcurrentHashMap<>();

    public int next(String name) {
      return counts.computeIfAbsent(name, key -> new AtomicInteger()).incrementAndGet();
    }
  }

  @Stateless
  public static class Clerk {
    public String name() {
      return "clerk";
    }
  }

  /** Takes every kind of injection, and tells whether a transaction is running. */
  public abstract static class Injected {
    @Inject Shared shared;
    @Inject Links links;
    @Inject Routes routes;
    @Context Links contextLinks;
    @Context UriInfo uri;
    @EJB Clerk clerk;
    @Resource TransactionSynchronizationRegistry transactions;
    private int calls;

    protected String report() {
      boolean works =
          shared.next("any") > 0
              && clerk.name().equals("clerk")
              && routes.allows("GET", "/bare", null)
              && links.to("bare", Map.of()).equals(contextLinks.to("bare", Map.of()))
              && links.to("bare", Map.of()).equals(uri.getBaseUri().resolve("bare"));
      return (works ? "injected" : "broken")
          + (transactions.getTransactionKey() == null ? "" : " in a transaction");
    }

    protected String counted() {
      return report() + ", call " + ++calls;
    }
  }

  @Route("bare")
  public static class Bare extends Injected {
    @GET
    @Route(name = "bare")
    public String get() {
      return counted();
    }
  }

  @Route("heir")
  public static class HeirOfABean extends ParentBean {
    @Override
    public String get() {
      return "heir " + counted();
    }
  }

  @Route("parent")
  public static class ParentBean extends Injected {
    @GET
    public String get() {
      return "parent " + counted();
    }
  }

  public static class OnlyOnMethod extends Injected {
    @GET
    @Route("method")
    public String get() {
      return counted();
    }
  }

  public static class OnlyNamedVerb extends Injected {
    @Route("verb")
    public String get() {
      return counted();
    }
  }

  @Controller
  public static class UnscopedController extends Injected {
    public String get() {
      return counted();
    }
  }

  @Controller
  @RequestScoped
  public static class RequestController extends Injected {
    @Transactional
    public String get() {
      return counted();
    }
  }

  @Route("application")
  @ApplicationScoped
  public static class PerApplication extends Injected {
    @GET
    public String get() {
      return counted();
    }
  }

  @Controller
  @Stateless
  public static class StatelessController extends Injected {
    public String get() {
      return report();
    }
  }

  @Route("singleton")
  @jakarta.ejb.Singleton
  public static class SingletonEjb extends Injected {
    @GET
    public String get() {
      return counted();
    }
  }

  @Controller
  public static class ConstructedController {
    private final Shared shared;

    @Inject
    public ConstructedController(Shared shared) {
      this.shared = shared;
    }

    public String get() {
      return "call " + shared.next("constructed");
    }
  }

  /** Answers with what its subclass reports. */
  public abstract static class Answering extends Injected {
    public CompletionStage<Void> invoke(Exchange exchange, Next next) {
      return exchange.respond(Response.ok(report()).build());
    }
  }

  public static class BareMiddleware extends Answering implements Middleware {
    @PreDestroy
    void destroyed() {
      Logger.getLogger("beans").info("The middleware is destroyed.");
    }
  }

  @ApplicationScoped
  public static class ScopedMiddleware extends Answering implements Middleware {
    @Override
    @Transactional
    public CompletionStage<Void> invoke(Exchange exchange, Next next) {
      return super.invoke(exchange, next);
    }
  }

  @Stateless
  public static class EjbMiddleware extends Answering implements Middleware {}

  /** Registers the middleware, and tells how it was itself created. */
  public abstract static class Registering {
    @Inject Shared shared;
    @Resource TransactionSynchronizationRegistry transactions;

    public void configure(AppBuilder app) {
      String report =
          "call "
              + shared.next("setup")
              + (transactions.getTransactionKey() == null ? "" : " in a transaction");
      app.use("setup", (exchange, next) -> exchange.respond(Response.ok(report).build()))
          .use("middleware/bare", BareMiddleware.class)
          .use("middleware/scoped", ScopedMiddleware.class)
          .use("middleware/ejb", EjbMiddleware.class);
    }
  }

  @Apart
  public static class BareSetup extends Registering implements WaypostSetup {}

  @Apart
  @ApplicationScoped
  public static class ScopedSetup extends Registering implements WaypostSetup {}

  @Apart
  @Stateless
  public static class EjbSetup extends Registering implements WaypostSetup {}

  /** The same checks, for one kind of setup and one kind of bean archive. */
  @TestInstance(TestInstance.Lifecycle.PER_CLASS)
  abstract class Archive {
    Deployment war;

    abstract App kind(App app);

    @BeforeAll
    void deployWar() {
      war = deployForClass(kind(app()));
    }

    @AfterAll
    void componentsAreDestroyedWithTheWar() {
      war.close();
      assertThat(war.log()).containsOnlyOnce("The middleware is destroyed.");
    }

    @ParameterizedTest
    @ValueSource(strings = {"/bare", "/method", "/verb", "/unscoped"})
    void aResourceWithNoScopeIsMadeForEachRequest(String path) {
      war.get(path).hasBody("injected, call 1");
      war.get(path).hasBody("injected, call 1");
    }

    @Test
    void scopesAndInterceptorsHold() {
      war.get("/request").hasBody("injected in a transaction, call 1");
      war.get("/request").hasBody("injected in a transaction, call 1");
      war.get("/application").hasBody("injected, call 1");
      war.get("/application").hasBody("injected, call 2");
    }

    @Test
    void ejbsAreCalledThroughTheContainer() {
      war.get("/stateless").hasBody("injected in a transaction");
      war.get("/singleton").hasBody("injected in a transaction, call 1");
      war.get("/singleton").hasBody("injected in a transaction, call 2");
    }

    @Test
    void aConstructorIsInjected() {
      war.get("/constructed").hasBody("call 1");
    }

    @Test
    void aSubclassDoesNotStandInForItsBase() {
      war.get("/parent").hasBody("parent injected, call 1");
      war.get("/heir").hasBody("heir injected, call 1");
    }

    @Test
    void bareMiddlewareIsInjected() {
      war.get("/middleware/bare").hasBody("injected");
    }

    @ParameterizedTest
    @ValueSource(strings = {"/middleware/scoped", "/middleware/ejb"})
    void middlewareKeepsItsInterceptors(String path) {
      war.get(path).hasBody("injected in a transaction");
    }
  }

  @Nested
  class WithoutBeansXml extends Archive {
    @Override
    App kind(App app) {
      return app.add(BareSetup.class);
    }

    @Test
    void aBareSetupIsInjectedAndRunsOnce() {
      war.get("/setup").hasBody("call 1");
    }
  }

  @Nested
  class WithAnEmptyBeansXml extends Archive {
    @Override
    App kind(App app) {
      return app.add(EjbSetup.class).file("WEB-INF/beans.xml", "");
    }

    @Test
    void anEjbSetupIsCalledThroughTheContainer() {
      war.get("/setup").hasBody("call 1 in a transaction");
    }
  }

  @Nested
  class WithEveryClassABean extends Archive {
    @Override
    App kind(App app) {
      return app.add(ScopedSetup.class)
          .file(
              "WEB-INF/beans.xml",
              "<beans xmlns=\"https://jakarta.ee/xml/ns/jakartaee\" version=\"4.0\" bean-discovery-mode=\"all\"/>");
    }

    @Test
    void aScopedSetupIsInjectedAndRunsOnce() {
      war.get("/setup").hasBody("call 1");
    }
  }
}
