package dev.waypost.internal.servlet;

import dev.waypost.internal.declaration.JaxRsPath;
import dev.waypost.internal.deploy.SecurityConstraintCheck;
import dev.waypost.internal.discovery.ScanResult;
import jakarta.servlet.FilterConfig;
import jakarta.servlet.FilterRegistration;
import jakarta.servlet.ServletConfig;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletRegistration;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The servlet container, as one JAX-RS application sees it. */
public final class ServletHost {
  private final ServletContext context;
  private final Function<Class<?>, @Nullable Object> services;

  private ServletHost(ServletContext context, Function<Class<?>, @Nullable Object> services) {
    this.context = context;
    this.services = services;
  }

  /**
   * Null if the application is not in a servlet container. The function gives what {@code @Context}
   * would.
   */
  public static @Nullable ServletHost find(Function<Class<?>, @Nullable Object> services) {
    return services.apply(ServletContext.class) instanceof ServletContext context
        ? new ServletHost(context, services)
        : null;
  }

  /** The WAR's classes that concern Waypost. */
  public ScanResult found() {
    return WarScanner.of(context);
  }

  /**
   * Tells the WAR's check that this application is starting. Throws if it is the last, and the
   * check fails.
   *
   * @param taken its setup and its route classes, or null if it runs without Waypost
   */
  public void started(@Nullable Collection<Class<?>> taken) {
    WarStartupCheck startup = WarStartupCheck.of(context);
    if (startup != null) {
      startup.started(
          services.apply(ServletConfig.class) instanceof ServletConfig servlet
              ? servlet.getServletName()
              : null,
          taken);
    } else if (taken != null) {
      WarStartupCheck.checkAlone(context, taken);
    }
  }

  /** The WAR's security constraints, with every path at which they can meet this application. */
  public SecurityConstraintCheck rules() {
    Collection<String> mappings = mappings();
    if (mappings.isEmpty() && services.apply(FilterConfig.class) instanceof FilterConfig filter) {
      FilterRegistration registration = context.getFilterRegistration(filter.getFilterName());
      mappings = registration == null ? List.of() : registration.getUrlPatternMappings();
    }
    List<String> roots =
        mappings.stream()
            .map(mapping -> mapping.startsWith("/") ? mapping.replaceFirst("/\\*?$", "") : "")
            .distinct()
            .sorted()
            .toList();
    return WebXmlReader.rules(context, roots.isEmpty() ? List.of("") : roots);
  }

  /** The application's path from the server's root. */
  public String rootPath() {
    return context.getContextPath()
        + mappings().stream().min(Comparator.naturalOrder()).orElse("").replaceFirst("/\\*?$", "");
  }

  private Collection<String> mappings() {
    if (services.apply(ServletConfig.class) instanceof ServletConfig servlet) {
      ServletRegistration registration = context.getServletRegistration(servlet.getServletName());
      return registration == null ? List.of() : registration.getMappings();
    }
    return services.apply(FilterConfig.class) instanceof FilterConfig filter
        ? Stream.ofNullable(filter.getInitParameter("jersey.config.servlet.filter.contextPath"))
            .map(path -> JaxRsPath.join(path))
            .toList()
        : List.of();
  }

  /** The current request's peer, as the container writes it. */
  public @Nullable String clientAddress() {
    return services.apply(HttpServletRequest.class) instanceof HttpServletRequest request
        ? request.getRemoteAddr()
        : null;
  }
}
