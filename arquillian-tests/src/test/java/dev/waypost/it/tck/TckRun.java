package dev.waypost.it.tck;

import static org.junit.platform.engine.discovery.ClassNameFilter.excludeClassNamePatterns;
import static org.junit.platform.engine.discovery.ClassNameFilter.includeClassNamePatterns;
import static org.junit.platform.launcher.EngineFilter.includeEngines;

import java.io.IOException;
import java.io.PrintStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jboss.shrinkwrap.api.ShrinkWrap;
import org.junit.platform.engine.FilterResult;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.TestSource;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.engine.support.descriptor.ClassSource;
import org.junit.platform.engine.support.descriptor.MethodSource;
import org.junit.platform.launcher.PostDiscoveryFilter;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;

/** One run of the TCK's server-side tests, in a class loader of its own. */
final class TckRun implements TestExecutionListener {
  private static final String ROOT = "ee.jakarta.tck.ws.rs.";

  /** Tests that need no server, start their own, or are about the client and call other hosts. */
  private static final String NOT_SERVER_SIDE =
      Pattern.quote(ROOT)
          + "((jaxrs21\\.)?api|sebootstrap|signaturetest|uribuilder|.*\\.client)\\..*";

  /** These name another host, if only in a link or a rewritten request. */
  private static final Pattern OTHER_HOST =
      Pattern.compile(
          ".*(requestcontext\\..*#setRequestUri|core\\.response\\..*#.*(Link|Location)).*");

  enum Outcome {
    PASSED,
    FAILED,
    DISABLED
  }

  private final SortedMap<String, Outcome> outcomes = new TreeMap<>();

  private TckRun() {}

  /**
   * Runs the tests of these packages, or all for an empty name, and writes their output to the log.
   * A class that fails as a whole, as when its WAR is refused, counts as one test.
   */
  static Map<String, Outcome> of(List<String> packages, Path log) throws IOException {
    TckRun run = new TckRun();
    PrintStream console = System.out;
    ClassLoader suite = Thread.currentThread().getContextClassLoader();
    try (URLClassLoader tck = new URLClassLoader(jars(), suite);
        PrintStream output = new PrintStream(Files.newOutputStream(log))) {
      System.setOut(output);
      Thread.currentThread().setContextClassLoader(tck);
      LauncherFactory.create().execute(request(packages).build(), run);
    } finally {
      Thread.currentThread().setContextClassLoader(suite);
      System.setOut(console);
    }
    return run.outcomes;
  }

  /**
   * ShrinkWrap looks for packages in the context class loader of its first use, so that must be one
   * that has the TCK.
   */
  static void showToShrinkWrap() throws IOException {
    ClassLoader suite = Thread.currentThread().getContextClassLoader();
    Thread.currentThread().setContextClassLoader(new URLClassLoader(jars(), suite));
    try {
      ShrinkWrap.getDefaultDomain();
    } finally {
      Thread.currentThread().setContextClassLoader(suite);
    }
  }

  private static URL[] jars() throws IOException {
    List<URL> jars = new ArrayList<>();
    try (DirectoryStream<Path> files =
        Files.newDirectoryStream(Path.of(System.getProperty("tck.lib")), "*.jar")) {
      for (Path jar : files) {
        jars.add(jar.toUri().toURL());
      }
    }
    return jars.toArray(URL[]::new);
  }

  private static LauncherDiscoveryRequestBuilder request(List<String> packages) {
    PostDiscoveryFilter loopbackOnly =
        test -> FilterResult.includedIf(!OTHER_HOST.matcher(name(test.getSource())).matches());
    return LauncherDiscoveryRequestBuilder.request()
        .selectors(
            packages.stream()
                .map(name -> (ROOT + name).replaceFirst("\\.$", ""))
                .map(DiscoverySelectors::selectPackage)
                .toList())
        .filters(
            includeEngines("junit-jupiter"),
            includeClassNamePatterns(".*IT"),
            excludeClassNamePatterns(NOT_SERVER_SIDE),
            loopbackOnly)
        .configurationParameter("junit.jupiter.execution.timeout.default", "2m");
  }

  private static String name(Optional<TestSource> source) {
    if (source.orElse(null) instanceof MethodSource method) {
      return method.getClassName().replace(ROOT, "") + "#" + method.getMethodName();
    }
    return source.orElse(null) instanceof ClassSource type
        ? type.getClassName().replace(ROOT, "")
        : "the run";
  }

  @Override
  public void executionSkipped(TestIdentifier test, String reason) {
    outcomes.put(name(test.getSource()), Outcome.DISABLED);
  }

  @Override
  public void executionFinished(TestIdentifier test, TestExecutionResult result) {
    String name = name(test.getSource());
    if (result.getStatus() != TestExecutionResult.Status.SUCCESSFUL) {
      outcomes.put(name, Outcome.FAILED);
      System.out.println("FAILED " + name);
      result.getThrowable().ifPresent(thrown -> thrown.printStackTrace(System.out));
    } else if (test.isTest()) {
      outcomes.putIfAbsent(name, Outcome.PASSED);
    }
  }
}
