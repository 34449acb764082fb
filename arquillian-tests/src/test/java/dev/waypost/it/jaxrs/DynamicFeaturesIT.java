package dev.waypost.it.jaxrs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.Route;
import dev.waypost.it.host.Apart;
import dev.waypost.it.host.App;
import dev.waypost.it.host.Deployment;
import dev.waypost.it.host.HttpSuite;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.container.DynamicFeature;
import jakarta.ws.rs.container.ResourceInfo;
import jakarta.ws.rs.core.Configuration;
import jakarta.ws.rs.core.FeatureContext;
import jakarta.ws.rs.ext.Provider;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.glassfish.jersey.server.model.ModelProcessor;
import org.glassfish.jersey.server.model.ResourceModel;
import org.junit.jupiter.api.Test;

/** An application's dynamic features meet our methods when they meet plain ones. */
class DynamicFeaturesIT extends HttpSuite {
  @Provider
  public static class Collector implements DynamicFeature {
    static final List<String> SEEN = new CopyOnWriteArrayList<>();

    @Override
    public void configure(ResourceInfo method, FeatureContext context) {
      if (method.getResourceClass() == Books.class) {
        SEEN.add(method.getResourceMethod().getName());
      }
    }
  }

  @Route("books")
  public static class Books {
    @GET
    public String list() {
      return "all";
    }

    @GET
    @Route("{id:int}")
    @Route("by-id/{id:int}")
    public String show(int id) {
      return "book " + id;
    }
  }

  @Path("seen")
  public static class Seen {
    @GET
    public String get() {
      return Collector.SEEN.stream().sorted().toList().toString();
    }
  }

  @Apart
  @Provider
  public static class Auditor implements DynamicFeature {
    @Override
    public void configure(ResourceInfo method, FeatureContext context) {
      if (method.getResourceMethod().getName().equals("show")) {
        throw new IllegalStateException("show is not audited");
      }
    }
  }

  /** Jersey shows it each resource that an invoker is built for. */
  @Apart
  @Provider
  public static class Counter implements ModelProcessor {
    static final AtomicInteger BUILT = new AtomicInteger();

    @Override
    public ResourceModel processResourceModel(ResourceModel model, Configuration configuration) {
      return model;
    }

    @Override
    public ResourceModel processSubResource(ResourceModel model, Configuration configuration) {
      BUILT.incrementAndGet();
      return model;
    }
  }

  @Apart
  @Path("built")
  public static class Built {
    @GET
    public String get() {
      return Counter.BUILT.toString();
    }
  }

  @Apart
  @Provider
  public static class InvokerCounter implements DynamicFeature {
    @Override
    public void configure(ResourceInfo method, FeatureContext context) {
      Invokers.COUNT.incrementAndGet();
    }
  }

  @Apart
  @Path("invokers")
  public static class Invokers {
    static final AtomicInteger COUNT = new AtomicInteger();

    @GET
    public String take() {
      return String.valueOf(COUNT.getAndSet(0));
    }
  }

  @Test
  void aRoutedMethodCostsOneInvokerAndStillAnswersOptions() {
    App plain = App.of(InvokerCounter.class, Invokers.class);
    int without = Integer.parseInt(deploy(plain).get("/invokers").body());
    Deployment routed = deploy(plain.add(Books.class));
    routed.get("/invokers").hasBody(String.valueOf(without + 2));
    routed.request("OPTIONS", "/books").send().hasHeader("Allow", "GET, HEAD, OPTIONS");
  }

  @Test
  void eachMethodIsSeenOnceBeforeItsFirstRequest() {
    get("/seen").hasBody("[list, show]");
    get("/books/1").hasBody("book 1");
    get("/books/by-id/2").hasBody("book 2");
    get("/seen").hasBody("[list, show]");
  }

  @Test
  void anExceptionStopsDeployment() {
    assertThat(deploymentFailure(App.of(Books.class, Auditor.class)))
        .contains("show is not audited", "Books.show");
  }

  @Test
  void thePlatformsOwnFeaturesCostNoStartUpTime() {
    Deployment lazy = deploy(App.of(Books.class, Counter.class, Built.class));
    lazy.get("/built").hasBody("0");
    lazy.get("/books").hasBody("all");
    lazy.get("/built").hasBody("1");
  }
}
