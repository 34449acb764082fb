package dev.waypost.it.stock;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.waypost.AppBuilder;
import dev.waypost.Route;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.Apart;
import dev.waypost.it.host.App;
import dev.waypost.it.host.Host;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.Libraries;
import dev.waypost.it.host.Needs;
import dev.waypost.it.host.OnHosts;
import dev.waypost.it.host.Trait;
import dev.waypost.middleware.AllowList;
import dev.waypost.middleware.BodyLimit;
import dev.waypost.middleware.Cors;
import dev.waypost.middleware.ForwardedHeaders;
import dev.waypost.middleware.HttpsOnly;
import dev.waypost.middleware.OutputCache;
import dev.waypost.middleware.ProblemDetails;
import dev.waypost.middleware.RateLimit;
import dev.waypost.middleware.RequestId;
import dev.waypost.rest.Fields;
import dev.waypost.rest.Paging;
import dev.waypost.rest.View;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.NotFoundException;
import java.time.Duration;
import java.util.List;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

/** A part that is set up wrongly, or lacks its library, stops deployment and says what to do. */
class MistakesIT extends HttpSuite {
  @Apart
  public static class Limited implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      app.use(RateLimit.of(1, Duration.ofSeconds(1)));
    }
  }

  @Apart
  public static class Cached implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      app.use(OutputCache.of(Duration.ofSeconds(1)));
    }
  }

  @Apart
  public static class Shared implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      app.use(RateLimit.of(1, Duration.ofSeconds(1)).sharedThrough(null, "api"));
    }
  }

  @Apart
  @Route("page")
  public static class Pages {
    @GET
    public View index() {
      return View.of("model");
    }
  }

  @Apart
  public static class OpenToAll implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      app.use(Cors.anyOrigin().credentials());
    }
  }

  @Test
  @Needs({Trait.SERVLET, Trait.PLAIN_JERSEY})
  void aMissingLibraryIsNamedByItsCoordinates() {
    assertRefused(App.of(Limited.class), "com.bucket4j:bucket4j_jdk17-core");
    assertRefused(App.of(Cached.class), "com.github.ben-manes.caffeine:caffeine");
    assertRefused(
        App.of(Shared.class).libraries(Libraries.bucket4j()), "com.bucket4j:bucket4j_jdk17-jcache");
    assertRefused(App.of(Pages.class), "org.glassfish.jersey.ext:jersey-mvc");
  }

  @Test
  @OnHosts(Host.GRIZZLY)
  void aViewWithoutATemplateEngineStopsDeployment() {
    assertRefused(App.of(Pages.class), "MustacheMvcFeature");
  }

  @Test
  @OnHosts(Host.GRIZZLY)
  void anUnsafePolicyStopsDeployment() {
    assertRefused(App.of(OpenToAll.class), "every site act as the user");
  }

  @Test
  @OnHosts(Host.GRIZZLY)
  void settingsThatCannotWorkAreRefused() {
    for (String origin :
        List.of(
            "*",
            "null",
            "shop.example",
            "https://shop.example/",
            "https://*.example",
            "https://Shop.example",
            "https://shop.example:443")) {
      assertMistake(() -> Cors.origins(origin), origin);
    }
    for (String range :
        List.of(
            "localhost",
            "cafe",
            "10.1",
            "010.0.0.1",
            "256.0.0.1",
            "10.0.0.0/33",
            "10.0.0.1/8",
            "10.0.0.0/",
            "::/129",
            "1:2",
            "fe80::1%lo",
            "")) {
      assertMistake(() -> AllowList.of(range), "\"" + range + "\" is not an address range");
    }
    assertMistake(() -> ForwardedHeaders.xForwarded(), "at least one");
    assertMistake(() -> Cors.anyOrigin().headers("A, B"), "each name by itself");
    assertMistake(() -> RequestId.create().headerName("X Id"), "X Id");
    assertMistake(() -> HttpsOnly.create().redirectTo(0), "port");
    assertMistake(() -> BodyLimit.of(0), "positive");
    assertMistake(() -> RateLimit.of(1, Duration.ZERO), "period");
    assertMistake(
        () -> ProblemDetails.create().map(NotFoundException.class, 410), "ExceptionMapper");
    assertMistake(() -> Paging.of(50).maxSize(20), "default size");
    assertMistake(() -> Fields.of("id,name"), "each field by itself");
    assertMistake(() -> View.of("model").named("../secret"), "dot segments");
  }

  private void assertRefused(App app, String advice) {
    assertThat(deploymentFailure(app)).contains(advice).doesNotContain("NoClassDefFoundError");
  }

  private static void assertMistake(ThrowingCallable setting, String message) {
    assertThatThrownBy(setting)
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(message);
  }
}
