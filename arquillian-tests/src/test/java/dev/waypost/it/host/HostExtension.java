package dev.waypost.it.host;

import java.lang.reflect.AnnotatedElement;
import java.util.Arrays;
import org.junit.jupiter.api.extension.AfterTestExecutionCallback;
import org.junit.jupiter.api.extension.ConditionEvaluationResult;
import org.junit.jupiter.api.extension.ExecutionCondition;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.TestInstancePostProcessor;
import org.opentest4j.TestAbortedException;

/** Picks the tests that the host can run, and gives them all one server. */
final class HostExtension
    implements ExecutionCondition, TestInstancePostProcessor, AfterTestExecutionCallback {
  private static final int LOG_TAIL = 12_000;

  static boolean fitsHost(AnnotatedElement element) {
    Needs needs = element.getAnnotation(Needs.class);
    OnHosts hosts = element.getAnnotation(OnHosts.class);
    return (needs == null || Host.current().has(needs.value()))
        && (hosts == null || Arrays.asList(hosts.value()).contains(Host.current()));
  }

  @Override
  public ConditionEvaluationResult evaluateExecutionCondition(ExtensionContext context) {
    if (Host.current() == Host.PAYARA7
        && !store(context).getOrComputeIfAbsent("jdk", key -> findNewJdk(), Boolean.class)) {
      return ConditionEvaluationResult.disabled("No JDK 21 or later");
    }
    return context.getElement().map(HostExtension::fitsHost).orElse(true)
        ? ConditionEvaluationResult.enabled(null)
        : ConditionEvaluationResult.disabled("Not for " + Host.current());
  }

  @Override
  public void postProcessTestInstance(Object test, ExtensionContext context) {
    if (test instanceof HttpSuite suite) {
      ExtensionContext.Store store = store(context);
      suite.runOn(() -> store.getOrComputeIfAbsent("server", key -> start(), Server.class));
    }
  }

  @Override
  public void afterTestExecution(ExtensionContext context) {
    if (context
        .getExecutionException()
        .filter(e -> !(e instanceof TestAbortedException))
        .isPresent()) {
      String log =
          context
              .getRequiredTestInstances()
              .findInstance(HttpSuite.class)
              .orElseThrow()
              .logOfThisTest();
      if (!log.isBlank()) {
        System.out.printf(
            "--- %s log during %s%n%s%n",
            Host.current(),
            context.getDisplayName(),
            log.substring(Math.max(0, log.length() - LOG_TAIL)));
      }
    }
  }

  /**
   * With several test processes each class is a run of its own, and only the session outlives it.
   */
  private static ExtensionContext.Store store(ExtensionContext context) {
    return context.getStore(
        ExtensionContext.StoreScope.LAUNCHER_SESSION,
        ExtensionContext.Namespace.create(HostExtension.class));
  }

  private static boolean findNewJdk() {
    if (Jdks.atLeast21().isPresent()) {
      return true;
    }
    String problem = "Payara 7 needs JDK 21 or later; name one with -Djdk21.home=DIRECTORY.";
    if (Boolean.parseBoolean(System.getenv("CI"))) {
      throw new IllegalStateException(problem);
    }
    System.out.println("Skipping every test on payara7. " + problem);
    return false;
  }

  private static Server start() {
    try {
      return switch (Host.current()) {
        case GRIZZLY, GRIZZLY4 -> new GrizzlyServer();
        case TOMCAT -> new TomcatServer();
        case JETTY -> new JettyServer();
        case PAYARA6 -> PayaraMicro.start(Jdks.current());
        case PAYARA7 -> PayaraMicro.start(Jdks.atLeast21().orElseThrow());
        case PAYARA_SERVER -> StockDomain.payara();
        case GLASSFISH -> StockDomain.glassFish();
      };
    } catch (Exception e) {
      throw new IllegalStateException(Host.current() + " did not start", e);
    }
  }
}
