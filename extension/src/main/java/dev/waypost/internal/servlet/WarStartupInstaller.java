package dev.waypost.internal.servlet;

import dev.waypost.internal.declaration.DeploymentErrors;
import dev.waypost.internal.discovery.ClassLoaderCheck;
import dev.waypost.internal.discovery.ScanResult;
import dev.waypost.internal.discovery.WaypostDependents;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.FilterRegistration;
import jakarta.servlet.GenericServlet;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.EnumSet;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;

/** Has a WAR's {@link WarStartupCheck} checked, and keeps the WAR closed if the check fails. */
public final class WarStartupInstaller {
  private static final String NAME = "waypost-startup";

  private WarStartupInstaller() {}

  /**
   * Adds nothing to a WAR that does not depend on Waypost.
   *
   * @param everyApplicationReports whether we hear also from those that do not load Waypost
   */
  public static void install(
      ServletContext context,
      Predicate<Class<?>> isJerseyServlet,
      BooleanSupplier everyApplicationReports) {
    ScanResult found = WarScanner.of(context);
    ClassLoaderCheck.report(found.cutOff(), new DeploymentErrors());
    List<Class<?>> dependents = WaypostDependents.among(found.classes().stream());
    if (dependents.isEmpty() || WarStartupCheck.of(context) != null) {
      return;
    }
    WarStartupCheck startup =
        new WarStartupCheck(
            context, dependents, isJerseyServlet, everyApplicationReports.getAsBoolean());
    context.addServlet(NAME, new Last(startup)).setLoadOnStartup(Integer.MAX_VALUE);
    FilterRegistration.Dynamic filter = context.addFilter(NAME, new Shutter(startup));
    filter.setAsyncSupported(true);
    filter.addMappingForUrlPatterns(EnumSet.of(DispatcherType.REQUEST), false, "/*");
  }

  /** Has no mapping. Its turn to start is the only sign that the other servlets have started. */
  private static final class Last extends GenericServlet {
    private static final long serialVersionUID = 1L;

    private final transient WarStartupCheck startup;

    Last(WarStartupCheck startup) {
      this.startup = startup;
    }

    @Override
    public void init() {
      startup.deployed();
    }

    @Override
    public void service(ServletRequest request, ServletResponse response) throws IOException {
      ((HttpServletResponse) response).sendError(HttpServletResponse.SC_NOT_FOUND);
    }
  }

  /** By default Tomcat goes on serving a WAR in which a servlet failed to start. */
  private record Shutter(WarStartupCheck startup) implements Filter {
    @Override
    public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
        throws IOException, ServletException {
      if (startup.hasFailed()) {
        ((HttpServletResponse) response).sendError(HttpServletResponse.SC_SERVICE_UNAVAILABLE);
      } else {
        chain.doFilter(request, response);
      }
    }
  }
}
