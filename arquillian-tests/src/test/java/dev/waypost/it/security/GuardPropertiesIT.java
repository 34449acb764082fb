package dev.waypost.it.security;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.Route;
import dev.waypost.WaypostFeature;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.App;
import dev.waypost.it.host.Call;
import dev.waypost.it.host.Deployment;
import dev.waypost.it.host.Host;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.OnHosts;
import dev.waypost.it.host.Reply;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.Path;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Generated applications answer generated callers and spellings as {@link GuardModel} says. For
 * more of them, set the system property {@code guardTrees}. Their source stays in {@code
 * target/guard-trees}.
 */
@OnHosts(Host.GRIZZLY)
class GuardPropertiesIT extends HttpSuite {
  private static final int CALLS_PER_METHOD = 8;

  /** Mutation testing runs a seed many times in one JVM. */
  private static final Map<Long, Class<?>> COMPILED = new HashMap<>();

  static LongStream seeds() {
    return LongStream.rangeClosed(1, Long.getLong("guardTrees", 6));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void everyAnswerAgreesWithTheModel(long seed) throws Exception {
    GuardTree tree = new GuardTree("Tree" + seed, seed);
    if (!COMPILED.containsKey(seed)) {
      COMPILED.put(seed, compile("Tree" + seed, tree.source));
    }
    Deployment app = start(COMPILED.get(seed));
    Random random = new Random(seed);
    Set<Integer> seen = new HashSet<>();
    for (GuardTree.Leaf leaf : tree.leaves) {
      for (int i = 0; i < CALLS_PER_METHOD; i++) {
        boolean astray = random.nextInt(5) == 0;
        boolean head = random.nextInt(6) == 0;
        String path = astray ? astray(leaf, random) : respelled(leaf, random);
        Call call = app.request(head ? "HEAD" : "GET", path);
        Map<String, String> credentials = credentials(random);
        credentials.forEach((scheme, caller) -> call.header("X-" + scheme, caller));
        Set<Integer> right = new HashSet<>(leaf.model().statuses(credentials));
        if (astray) {
          right.addAll(List.of(400, 404));
        }
        Reply reply = call.send();
        assertThat(reply.status())
            .as("%s%nwith %s under %s", reply, credentials, leaf.model())
            .isIn(right);
        if (reply.status() == 200 && !head) {
          reply.hasBody(leaf.path());
        }
        seen.add(reply.status());
      }
    }
    assertThat(seen).contains(200, 401, 403, 404);
  }

  private Deployment start(Class<?> tree) throws ReflectiveOperationException {
    WaypostSetup generated = (WaypostSetup) tree.getConstructor().newInstance();
    WaypostSetup setup =
        app -> {
          HeaderScheme.install(app);
          GuardTree.USERS.forEach(
              user -> app.policy(user, call -> !call.caller().getName().equals(user)));
          generated.configure(app);
        };
    Class<?>[] resources =
        Stream.of(tree.getDeclaredClasses())
            .filter(
                type ->
                    type.isAnnotationPresent(Path.class) || type.isAnnotationPresent(Route.class))
            .toArray(Class<?>[]::new);
    return deploy(
        App.of()
            .embedded(
                config -> config.registerClasses(resources).register(WaypostFeature.of(setup))));
  }

  private static Map<String, String> credentials(Random random) {
    Map<String, String> credentials = new TreeMap<>();
    for (String scheme : List.of("user", "key")) {
      int kind = random.nextInt(10);
      if (kind == 0) {
        credentials.put(scheme, "forged");
      } else if (kind > 2) {
        StringBuilder caller = new StringBuilder(GuardTree.USERS.get(random.nextInt(3)));
        GuardTree.ROLES.stream()
            .filter(role -> random.nextInt(5) < 3)
            .forEach(role -> caller.append(' ').append(role));
        credentials.put(scheme, caller.toString());
      }
    }
    return credentials;
  }

  /** A spelling that must reach the same method. */
  private static String respelled(GuardTree.Leaf leaf, Random random) {
    String[] segments = leaf.path().substring(1).split("/");
    for (int i = 0; i < segments.length; i++) {
      if (i < leaf.ours() && random.nextInt(4) == 0) {
        segments[i] = segments[i].toUpperCase(Locale.ROOT);
      }
      if (i < leaf.ours() && random.nextInt(4) == 0) {
        segments[i] = "%%%x%s".formatted((int) segments[i].charAt(0), segments[i].substring(1));
      }
      segments[i] += random.nextInt(6) == 0 ? ";x=1" : "";
    }
    return "/" + String.join("/", segments) + (random.nextInt(4) == 0 ? "/" : "");
  }

  /** A spelling that need not reach anything, and must not get past the guard if it does. */
  private static String astray(GuardTree.Leaf leaf, Random random) {
    String path = leaf.path();
    List<String> slashes = List.of("//", "/./", "/x/../", "/x/%2e%2e/", "/x/..;/", "/;x/", "/%2F");
    int at = path.lastIndexOf('/', random.nextInt(path.length()));
    return random.nextInt(4) == 0
        ? path.toUpperCase(Locale.ROOT)
        : path.substring(0, at)
            + slashes.get(random.nextInt(slashes.size()))
            + path.substring(at + 1);
  }

  private static Class<?> compile(String name, String source) throws Exception {
    var directory = Files.createDirectories(java.nio.file.Path.of("target", "guard-trees", name));
    var file = Files.writeString(directory.resolve(name + ".java"), source);
    List<String> classPath = new ArrayList<>();
    for (Class<?> type : List.of(Route.class, Path.class, RolesAllowed.class)) {
      classPath.add(
          new File(type.getProtectionDomain().getCodeSource().getLocation().toURI()).getPath());
    }
    ByteArrayOutputStream errors = new ByteArrayOutputStream();
    int status =
        ToolProvider.getSystemJavaCompiler()
            .run(
                null,
                errors,
                errors,
                "-proc:none",
                "-cp",
                String.join(File.pathSeparator, classPath),
                file.toString());
    assertThat(status).as("%s", errors).isZero();
    return new URLClassLoader(new URL[] {directory.toUri().toURL()}, Route.class.getClassLoader())
        .loadClass(name);
  }
}
