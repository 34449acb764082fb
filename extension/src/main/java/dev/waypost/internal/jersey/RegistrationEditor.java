package dev.waypost.internal.jersey;

import dev.waypost.WaypostFeature;
import dev.waypost.internal.declaration.ResourceIntrospector;
import dev.waypost.internal.discovery.WaypostDependents;
import jakarta.ws.rs.core.Configuration;
import jakarta.ws.rs.core.Feature;
import jakarta.ws.rs.core.FeatureContext;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import org.glassfish.jersey.model.ContractProvider;
import org.glassfish.jersey.model.internal.CommonConfig;
import org.glassfish.jersey.model.internal.ComponentBag;
import org.glassfish.jersey.server.model.Resource;
import org.jspecify.annotations.Nullable;

/** Corrects what is registered with an application, which JAX-RS only lets a feature add to. */
final class RegistrationEditor {
  /** Installs Waypost in a reloaded application. Jersey skips a feature that equals an old one. */
  static final class ReloadFeature implements Feature {
    /** What the stopped application's scans found. A copied configuration may not lead there. */
    final Set<Class<?>> discovered;

    private ReloadFeature(Set<Class<?>> discovered) {
      this.discovered = discovered;
    }

    @Override
    public boolean configure(FeatureContext context) {
      JerseyInstaller.install(context, null);
      for (Object instance : List.copyOf(context.getConfiguration().getInstances())) {
        if (instance instanceof WaypostFeature handed) {
          handed.configure(context);
        }
      }
      return true;
    }
  }

  private RegistrationEditor() {}

  /**
   * A reload copies every provider of the stopped application, and runs no feature again. This
   * drops our providers, and has them made anew.
   */
  static void restart(FeatureContext context) {
    Configuration configuration = context.getConfiguration();
    if (!configuration.isRegistered(MissingFeatureCheck.LastFeature.class)) {
      return;
    }
    List<Object> copied = List.copyOf(configuration.getInstances());
    rewrite(configuration, (type, model) -> isPart(type) ? null : model);
    for (Object instance : copied) {
      if (instance instanceof ResourceModelEditor stopped) {
        context.register(new ReloadFeature(stopped.host().applicationClasses().discovered()));
      }
    }
  }

  /**
   * Jersey warns that it will ignore a setup or a controller, as it has no contract. A class gets
   * that of a feature, for which Jersey binds nothing; an instance its own type, so that Jersey
   * still injects it.
   */
  static void declareOurs(Configuration configuration, JerseyHost host) {
    Set<Class<?>> classes = Set.copyOf(configuration.getClasses());
    rewrite(
        configuration,
        (type, model) ->
            model.getContracts().isEmpty() && isOursAlone(type, host)
                ? ContractProvider.builder(model)
                    .addContract(classes.contains(type) ? Feature.class : type)
                    .build()
                : model);
  }

  private static boolean isOursAlone(Class<?> type, JerseyHost host) {
    return Resource.getPath(type) == null
        && (WaypostDependents.isSetup(type) || ResourceIntrospector.isOurs(type))
        && host.members().of(type).stream().noneMatch(ResourceIntrospector::isJaxRs);
  }

  private static boolean isPart(Class<?> type) {
    return type.getName().startsWith("dev.waypost.internal.");
  }

  /**
   * Registers everything again, in its order.
   *
   * @param edit gives a component's new model, or null to leave it out
   */
  private static void rewrite(
      Configuration configuration,
      BiFunction<Class<?>, ContractProvider, @Nullable ContractProvider> edit) {
    ComponentBag bag = ((CommonConfig) configuration).getComponentBag();
    ComponentBag before = bag.copy();
    bag.clear();
    for (Class<?> type : before.getClasses()) {
      ContractProvider model = edit.apply(type, before.getModel(type));
      if (model != null) {
        bag.register(type, ignored -> model);
      }
    }
    for (Object instance : before.getInstances()) {
      Class<?> type = instance.getClass();
      ContractProvider model = edit.apply(type, before.getModel(type));
      if (model != null) {
        bag.register(instance, ignored -> model);
      }
    }
  }
}
