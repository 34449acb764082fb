package dev.waypost.internal.jersey;

import dev.waypost.internal.declaration.DeploymentErrors;
import dev.waypost.internal.declaration.HandlerMethod;
import dev.waypost.internal.discovery.WaypostDependents;
import dev.waypost.internal.servlet.ServletHost;
import dev.waypost.internal.support.OptionalLibraries;
import jakarta.annotation.Priority;
import jakarta.ws.rs.ConstrainedTo;
import jakarta.ws.rs.RuntimeType;
import jakarta.ws.rs.core.Configuration;
import jakarta.ws.rs.core.Feature;
import jakarta.ws.rs.core.FeatureContext;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.glassfish.jersey.InjectionManagerProvider;
import org.glassfish.jersey.internal.ServiceFinder;
import org.glassfish.jersey.internal.inject.InjectionManager;
import org.glassfish.jersey.internal.spi.ForcedAutoDiscoverable;
import org.glassfish.jersey.server.model.ModelProcessor;
import org.glassfish.jersey.server.model.ResourceModel;

/**
 * Stops an application that has routes or guards of ours but has not loaded Waypost. No property
 * keeps Jersey from loading this class, on a reload either.
 */
@ConstrainedTo(RuntimeType.SERVER)
public final class MissingFeatureCheck implements ForcedAutoDiscoverable {
  /** False under OSGi, where Jersey looks no further than the server's bundles for this kind. */
  public static boolean isFound() {
    return List.of(ServiceFinder.find(ForcedAutoDiscoverable.class, true).toClassArray())
        .contains(MissingFeatureCheck.class);
  }

  @Override
  public void configure(FeatureContext context) {
    // Jersey swallows what is thrown here, and has yet to run the features.
    RegistrationEditor.restart(context);
    context.register(new LastFeature());
  }

  /** Runs when the application's own features have registered all that they will. */
  @Priority(Integer.MAX_VALUE)
  static final class LastFeature implements Feature {
    static boolean isPending(Configuration configuration) {
      return configuration.getInstances().stream()
          .anyMatch(each -> each instanceof LastFeature last && !configuration.isEnabled(last));
    }

    @Override
    public boolean configure(FeatureContext context) {
      InjectionManager injection = InjectionManagerProvider.getInjectionManager(context);
      context.register(new Inspection(injection));
      JerseyHost host = injection.getInstance(JerseyHost.class);
      if (host != null) {
        JerseyInstaller.finish(context, host);
      }
      return true;
    }
  }

  private static final class Inspection implements ModelProcessor {
    private final InjectionManager injection;
    private volatile boolean loaded;

    Inspection(InjectionManager injection) {
      this.injection = injection;
    }

    @Override
    public ResourceModel processResourceModel(ResourceModel model, Configuration configuration) {
      loaded = injection.getInstance(JerseyHost.class) != null;
      if (!loaded) {
        ServletHost web =
            OptionalLibraries.SERVLET_API ? ServletHost.find(injection::getInstance) : null;
        refuse(
            Stream.<Stream<Class<?>>>of(
                    handlers(model),
                    configuration.getClasses().stream(),
                    configuration.getInstances().stream().map(Object::getClass),
                    ClassScanner.of(configuration, web).classes().stream())
                .flatMap(Function.identity()));
        if (web != null) {
          web.started(null);
        }
      }
      return model;
    }

    /** What a locator returns is not known before a request. */
    @Override
    public ResourceModel processSubResource(ResourceModel model, Configuration configuration) {
      if (!loaded) {
        refuse(handlers(model));
      }
      return model;
    }

    private static Stream<Class<?>> handlers(ResourceModel model) {
      return model.getResources().stream()
          .flatMap(root -> Stream.concat(Stream.of(root), root.getChildResources().stream()))
          .flatMap(resource -> resource.getAllMethods().stream())
          .<Class<?>>map(method -> method.getInvocable().getHandler().getHandlerClass());
    }

    private static void refuse(Stream<Class<?>> classes) {
      List<Class<?>> dependents = WaypostDependents.among(classes.filter(Inspection::canBeRead));
      if (!dependents.isEmpty()) {
        DeploymentErrors mistakes = new DeploymentErrors();
        mistakes.add(
            "The application",
            "Waypost is not loaded. The routes and guards of "
                + WaypostDependents.names(dependents)
                + " need it.",
            "Register WaypostFeature, or leave Jersey's service loading and auto-discovery on.");
        mistakes.report();
      }
    }

    /** A provider may name an optional library in a signature; Jersey can serve no such class. */
    private static boolean canBeRead(Class<?> type) {
      try {
        for (Class<?> ancestor : HandlerMethod.lineage(type)) {
          var unused = ancestor.getDeclaredMethods();
        }
        return true;
      } catch (LinkageError e) {
        return false;
      }
    }
  }
}
