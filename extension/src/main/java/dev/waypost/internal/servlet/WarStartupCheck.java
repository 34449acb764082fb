package dev.waypost.internal.servlet;

import dev.waypost.WaypostSetup;
import dev.waypost.internal.declaration.DeploymentErrors;
import dev.waypost.internal.declaration.ResourceIntrospector;
import dev.waypost.internal.discovery.WaypostDependents;
import dev.waypost.internal.support.ErrorLog;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletRegistration;
import java.net.MalformedURLException;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Hears from each application of a WAR as it starts, and then checks what none of them can see
 * alone: that Waypost was loaded at all, and that every setup was taken.
 */
final class WarStartupCheck {
  private static final String ATTRIBUTE = WarStartupCheck.class.getName();

  private final ServletContext context;
  private final List<Class<?>> dependents;
  private final Predicate<Class<?>> isJerseyServlet;
  private final boolean everyApplicationReports;
  private final Set<String> startedServlets = new HashSet<>();
  private final Set<Class<?>> taken = new HashSet<>();
  private boolean loaded;
  private boolean deployed;
  private volatile boolean failed;

  WarStartupCheck(
      ServletContext context,
      List<Class<?>> dependents,
      Predicate<Class<?>> isJerseyServlet,
      boolean everyApplicationReports) {
    this.context = context;
    this.dependents = dependents;
    this.isJerseyServlet = isJerseyServlet;
    this.everyApplicationReports = everyApplicationReports;
    context.setAttribute(ATTRIBUTE, this);
  }

  /** Null if nothing in the WAR depends on Waypost, or the container runs no initializers. */
  static @Nullable WarStartupCheck of(ServletContext context) {
    return context.getAttribute(ATTRIBUTE) instanceof WarStartupCheck startup ? startup : null;
  }

  /**
   * An application is starting.
   *
   * @param servlet null for one that runs as a filter
   * @param classes those that it took, or null if it runs without Waypost
   */
  synchronized void started(@Nullable String servlet, @Nullable Collection<Class<?>> classes) {
    if (classes != null) {
      loaded = true;
      taken.addAll(classes);
    }
    if (servlet != null && startedServlets.add(servlet) && deployed) {
      check();
    }
  }

  /** The container has started every servlet that does not wait for its first request. */
  synchronized void deployed() {
    deployed = true;
    check();
  }

  boolean hasFailed() {
    return failed;
  }

  private void check() {
    List<String> silent =
        context.getServletRegistrations().values().stream()
            .filter(servlet -> !startedServlets.contains(servlet.getName()) && isJersey(servlet))
            .map(ServletRegistration::getName)
            .sorted()
            .toList();
    if (!silent.isEmpty() && everyApplicationReports) {
      return; // They start later, and the last of them brings us back here.
    }
    if (silent.isEmpty()
        && startedServlets.isEmpty()
        && !loaded
        && dependents.stream().allMatch(EarClassPath::isShared)) {
      return; // This WAR serves no JAX-RS, and the EAR's classes are there for another.
    }
    DeploymentErrors mistakes = new DeploymentErrors();
    if (!silent.isEmpty() || !loaded) {
      noteNotLoaded(silent, mistakes);
    } else {
      noteNotTaken(mistakes);
    }
    try {
      mistakes.report();
    } catch (IllegalStateException e) {
      failed = true;
      throw e;
    }
  }

  private void noteNotLoaded(List<String> silent, DeploymentErrors mistakes) {
    String need = "The routes and guards of " + WaypostDependents.names(dependents) + " need it.";
    if (silent.isEmpty() && startedServlets.isEmpty()) {
      mistakes.add(
          "The WAR",
          "Waypost is not loaded, since no Jersey application has started. " + need,
          "Add an Application subclass with @ApplicationPath, or map the servlet"
              + " jakarta.ws.rs.core.Application in web.xml.");
    } else {
      mistakes.add(
          silent.isEmpty() ? "The WAR" : "The servlet " + String.join(", ", silent),
          "Waypost is not loaded. " + need,
          "Register WaypostFeature, or leave Jersey's service loading and auto-discovery on."
              + (silent.isEmpty() ? "" : " Give a servlet in web.xml a <load-on-startup>."));
    }
  }

  private void noteNotTaken(DeploymentErrors mistakes) {
    List<Class<?>> left =
        dependents.stream()
            .filter(type -> taken.stream().noneMatch(type::isAssignableFrom))
            .toList();
    boolean hasSetup = taken.stream().anyMatch(WaypostSetup.class::isAssignableFrom);
    for (Class<?> type : left.stream().filter(WarStartupCheck::declaresSetup).toList()) {
      String problem =
          "No Application takes this WaypostSetup, so its middleware and guards would not run.";
      String fix =
          "Add it to the classes or packages that an Application lists, or remove it."
              + (WaypostDependents.isSetup(type)
                  ? ""
                  : " A producer's class must also be a CDI bean.");
      if (!EarClassPath.isShared(type)) {
        mistakes.add(type, problem, fix);
      } else if (hasSetup) {
        mistakes.warn(type, problem, fix + " If another WAR of the EAR takes it, all is well.");
      } else {
        mistakes.add(type, problem, fix + " If it is meant for another WAR, move it there.");
      }
    }
    List<Class<?>> unserved = left.stream().filter(ResourceIntrospector::isOurs).toList();
    if (!unserved.isEmpty()) {
      ErrorLog.LOGGER.warning(
          "No Application lists "
              + WaypostDependents.names(unserved)
              + ", so no route leads there.");
    }
  }

  /**
   * The check for a WAR in which our initializer did not run. It cannot wait for the WAR's other
   * applications, so an application with no setup must not leave one out.
   */
  static void checkAlone(ServletContext context, Collection<Class<?>> taken) {
    if (taken.stream().anyMatch(WaypostSetup.class::isAssignableFrom) || !hasWebXml(context)) {
      return;
    }
    DeploymentErrors mistakes = new DeploymentErrors();
    for (Class<?> type : WarScanner.of(context).classes()) {
      if (declaresSetup(type)) {
        mistakes.add(
            type,
            "An Application does not take this WaypostSetup, and has no other.",
            "List it. If it is another Application's, add <others/> to the <absolute-ordering> of"
                + " web.xml, so that Waypost can check the whole WAR.");
      }
    }
    mistakes.report();
  }

  private static boolean hasWebXml(ServletContext context) {
    try {
      return context.getResource("/WEB-INF/web.xml") != null;
    } catch (MalformedURLException e) {
      throw new IllegalStateException(e);
    }
  }

  private static boolean declaresSetup(Class<?> type) {
    return WaypostDependents.isSetup(type) || WaypostDependents.producesSetup(type);
  }

  private boolean isJersey(ServletRegistration servlet) {
    String name = servlet.getClassName();
    if (name == null || servlet.getMappings().isEmpty()) {
      return false;
    }
    try {
      return isJerseyServlet.test(Class.forName(name, false, context.getClassLoader()));
    } catch (ClassNotFoundException | LinkageError containersOwn) {
      return false;
    }
  }
}
