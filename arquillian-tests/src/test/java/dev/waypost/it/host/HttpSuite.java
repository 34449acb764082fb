package dev.waypost.it.host;

import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * The base of every HTTP test. The test's static nested classes are the application, which is
 * deployed at the first request and serves the whole class.
 *
 * <pre>{@code
 * class OrdersIT extends HttpSuite {
 *   @Path("orders")
 *   public static class Orders {
 *     @GET @Path("{id}") public String get(@PathParam("id") String id) { return id; }
 *   }
 *
 *   @Test
 *   void answersWithTheId() {
 *     get("/orders/5").hasStatus(200).hasBody("5");
 *   }
 * }
 * }</pre>
 */
@ExtendWith(HostExtension.class)
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
public abstract class HttpSuite implements HttpCaller {
  private final List<Deployment> ofThisTest = new ArrayList<>();
  private Supplier<Server> server;
  private Deployment deployment;
  private Refused refusal;
  private int testStart;

  /** The application under test. Override to change it: {@code super.app().libraries(...)}. */
  protected App app() {
    return App.of(getClass());
  }

  protected static Host host() {
    return Host.current();
  }

  /** The deployment of {@link #app()}. */
  protected final synchronized Deployment deployment() {
    if (refusal != null) {
      throw new IllegalStateException(
          "The application was refused; see this class's first failure");
    }
    if (deployment == null) {
      try {
        deployment = Deployment.start(server.get(), app());
      } catch (Refused e) {
        refusal = e;
        throw e;
      }
    }
    return deployment;
  }

  @Override
  public final URI base() {
    return deployment().base();
  }

  /** What the server has logged since {@link #app()} began to deploy. */
  protected final String log() {
    return deployment().log();
  }

  /** Deploys another application, until it is closed or the test ends. */
  protected final Deployment deploy(App app) {
    Deployment another = deployForClass(app);
    ofThisTest.add(another);
    return another;
  }

  /** Deploys another application for the caller to close, say in an {@code @AfterAll} method. */
  protected final Deployment deployForClass(App app) {
    return Deployment.start(server.get(), app);
  }

  /** Expects deployment to fail, and returns the failure's messages followed by the log. */
  protected final String deploymentFailure(App app) {
    Deployment unexpected;
    try {
      unexpected = deploy(app);
    } catch (Refused expected) {
      return expected.getMessage();
    }
    throw new AssertionError("Expected deployment to fail, but it logged:\n" + unexpected.log());
  }

  /** What the server has logged since the current test began. */
  protected final String logOfThisTest() {
    return server.get().logFrom(testStart);
  }

  final void runOn(Supplier<Server> server) {
    this.server = server;
  }

  @BeforeEach
  protected final void markLog() {
    testStart = server.get().logLength();
  }

  @AfterEach
  protected final void undeployOthers() {
    ofThisTest.forEach(Deployment::close);
    ofThisTest.clear();
    // Mutation testing runs a mutant only under the tests that were seen to reach its code.
    if (Boolean.getBoolean("deployForEachTest")) {
      undeploy();
      deployment = null;
    }
  }

  @AfterAll
  protected final void undeploy() {
    if (deployment != null) {
      deployment.close();
    }
  }
}
