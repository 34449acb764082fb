package dev.waypost.internal;

import dev.waypost.internal.jersey.MissingFeatureCheck;
import dev.waypost.internal.servlet.WarStartupInstaller;
import jakarta.servlet.ServletContainerInitializer;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletException;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Stops a WAR in which Waypost would not run. The container calls it whatever Jersey loads. */
public final class WarInitializer implements ServletContainerInitializer {
  private static final String JERSEY_SERVLET = "org.glassfish.jersey.servlet.ServletContainer";

  @Override
  public void onStartup(@Nullable Set<Class<?>> unused, ServletContext context)
      throws ServletException {
    Class<?> jerseyServlet;
    try {
      jerseyServlet = Class.forName(JERSEY_SERVLET, false, context.getClassLoader());
    } catch (ClassNotFoundException | LinkageError absent) {
      throw new ServletException(
          "Waypost needs Jersey, but neither this WAR nor the server has it. Deploy on Payara 6"
              + " or 7, or use org.glassfish.jersey.containers:jersey-container-servlet 3.1 or"
              + " 4.0 as the JAX-RS runtime.");
    }
    WarStartupInstaller.install(
        context, jerseyServlet::isAssignableFrom, MissingFeatureCheck::isFound);
  }
}
