package dev.waypost;

import jakarta.ws.rs.core.FeatureContext;
import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.util.Objects;

/**
 * A feature that carries a setup. JAX-RS drops a component whose class is already registered, and
 * tells neither of the two, so each of these features has a class of its own.
 */
abstract non-sealed class HandedFeature extends WaypostFeature {
  private final WaypostSetup setup;

  HandedFeature(WaypostSetup setup) {
    this.setup = setup;
  }

  /** An instance of a fresh copy of {@link FeatureTemplate}, which is unloaded with it. */
  static WaypostFeature create(WaypostSetup setup) {
    String file = FeatureTemplate.class.getSimpleName() + ".class";
    try (InputStream template = FeatureTemplate.class.getResourceAsStream(file)) {
      return MethodHandles.lookup()
          .defineHiddenClass(Objects.requireNonNull(template, file).readAllBytes(), true)
          .lookupClass()
          .asSubclass(HandedFeature.class)
          .getDeclaredConstructor(WaypostSetup.class)
          .newInstance(setup);
    } catch (IOException | ReflectiveOperationException e) {
      throw new IllegalStateException("Waypost cannot read its own " + file + ".", e);
    }
  }

  @Override
  public boolean configure(FeatureContext context) {
    // Other features ask the configuration for the public class.
    if (!context.getConfiguration().isRegistered(WaypostFeature.class)) {
      context.register(WaypostFeature.class);
    }
    return launch(context, setup);
  }
}
