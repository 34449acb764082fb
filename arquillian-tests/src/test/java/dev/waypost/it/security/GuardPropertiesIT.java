package dev.waypost.it.security;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.Route;
import dev.waypost.it.host.App;
import dev.waypost.it.host.Deployment;
import dev.waypost.it.host.Host;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.Needs;
import dev.waypost.it.host.OnHosts;
import dev.waypost.it.host.Reply;
import dev.waypost.it.host.Trait;
import dev.waypost.it.security.GuardTree.Leaf;
import dev.waypost.it.security.GuardTree.Returns;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.GET;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.glassfish.jersey.server.model.Resource;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Generated applications answer generated requests as {@link GuardModel} says. For more of them,
 * set the system property {@code guardTrees}. Their source stays in {@code target/guard-trees},
 * each beside a list of its faults.
 */
class GuardPropertiesIT extends HttpSuite {
  private static final int CALLS_PER_METHOD = 8;

  /** Payara would check Jakarta's annotations too, against a caller of its own. */
  private static final String PAYARA_WEB_XML =
      "<payara-web-app><jaxrs-roles-allowed-enabled>false</jaxrs-roles-allowed-enabled>"
          + "</payara-web-app>";

  /** Mutation testing runs a seed many times in one JVM. */
  private static final Map<Long, App> COMPILED = new HashMap<>();

  static LongStream seeds() {
    return LongStream.rangeClosed(1, Long.getLong("guardTrees", host() == Host.GRIZZLY ? 4 : 2));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  @Needs(Trait.OPTIONAL_ROLE_CHECK)
  void everyAnswerAgreesWithTheModel(long seed) throws Exception {
    String name = "Tree" + seed;
    GuardTree tree = new GuardTree(name, seed);
    if (!COMPILED.containsKey(seed)) {
      COMPILED.put(seed, compile(name, tree.source, tree.found));
    }
    Deployment app = deploy(COMPILED.get(seed));
    Random random = new Random(seed);
    Set<Integer> statuses = new HashSet<>();
    List<String> faults = new ArrayList<>();
    for (Leaf leaf : tree.leaves) {
      for (int i = 0; i < CALLS_PER_METHOD; i++) {
        GuardTrial trial = new GuardTrial(tree, leaf, random);
        Reply reply = trial.send(app);
        trial.fault(reply).ifPresent(faults::add);
        statuses.add(reply.status());
      }
      int start = leaf.way().start();
      if (start > 0 && leaf.way().templates().get(start).routed()) {
        Reply reply = new GuardTrial(tree, leaf, random).sendToTheRoot(app);
        if (reply.status() != 404) {
          faults.add("A method behind a locator is at the root\n" + reply);
        }
      }
    }
    Path report =
        Files.writeString(directory(name).resolve("faults.txt"), String.join("\n\n", faults));
    assertThat(shortestOfEachKind(faults)).as("%d faults, in %s", faults.size(), report).isEmpty();
    assertThat(statuses).contains(200, 401, 403, 404, 405);
  }

  /** The trees leave this out, since one such class stops the deployment of all the rest. */
  @ParameterizedTest
  @EnumSource(names = {"OBJECT", "ANY_CLASS", "RESOURCE"})
  @OnHosts(Host.GRIZZLY)
  void routesThatAGuardedLocatorHidesStopDeployment(Returns how) throws IOException {
    String classes =
        """
        @Path("depot") @Authorize public static class Depot {
          @Path("bins") public %s bins() { return %s; }
        }
        public static class Bins {
          @GET @Route("{n:int}/stock") public String stock(int n) { return "stock"; }
        }
        """
            .formatted(how.type.formatted("Bins"), how.result.formatted("Bins"));
    String name = "Hidden" + how.ordinal();
    App app = compile(name, GuardTree.source(name, "", classes), List.of("Depot", "Bins"));
    assertThat(deploymentFailure(app)).contains(name + "$Bins", "Fix:");
  }

  /** The first line of a fault names its kind. */
  private static List<String> shortestOfEachKind(List<String> faults) {
    Set<String> kinds = new HashSet<>();
    return faults.stream()
        .sorted(Comparator.comparing(String::length))
        .filter(fault -> kinds.add(fault.lines().findFirst().orElseThrow()))
        .toList();
  }

  private static Path directory(String name) throws IOException {
    return Files.createDirectories(Path.of("target", "guard-trees", host().name(), name));
  }

  private static App compile(String name, String text, List<String> found) throws IOException {
    Path directory = directory(name);
    Path source = Files.writeString(directory.resolve(name + ".java"), text);
    Path classes = Files.createTempDirectory(directory, "classes");
    String classPath =
        Stream.of(Route.class, GET.class, RolesAllowed.class, Resource.class, GuardProbes.class)
            .map(type -> type.getProtectionDomain().getCodeSource().getLocation().toString())
            .map(location -> Path.of(URI.create(location)).toString())
            .collect(Collectors.joining(File.pathSeparator));
    String[] arguments = {
      "--release",
      "17",
      "-proc:none",
      "-parameters",
      "-cp",
      classPath,
      "-d",
      classes.toString(),
      source.toString()
    };
    ByteArrayOutputStream errors = new ByteArrayOutputStream();
    int status = ToolProvider.getSystemJavaCompiler().run(null, errors, errors, arguments);
    assertThat(status).as("%s", errors).isZero();

    App app = App.of(GuardProbes.class).file("WEB-INF/payara-web.xml", PAYARA_WEB_XML);
    try (Stream<Path> files = Files.list(classes.resolve("trees"))) {
      for (Path file : files.toList()) {
        app.resource("trees/" + file.getFileName(), Files.readAllBytes(file));
      }
    }
    return app.embedded(
        config -> {
          config.register(load(name));
          found.forEach(nested -> config.register(load(name + "$" + nested)));
        });
  }

  private static Class<?> load(String name) {
    try {
      return Thread.currentThread().getContextClassLoader().loadClass("trees." + name);
    } catch (ClassNotFoundException e) {
      throw new IllegalStateException(e);
    }
  }
}
