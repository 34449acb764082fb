package dev.waypost;

import dev.waypost.internal.WaypostLauncher;
import jakarta.ws.rs.ConstrainedTo;
import jakarta.ws.rs.RuntimeType;
import jakarta.ws.rs.core.Feature;
import jakarta.ws.rs.core.FeatureContext;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Adds Waypost to an application. Jersey loads Waypost from the JAR by itself; register this to
 * hand over a setup, as an embedded server does, or where service loading is off.
 *
 * <pre>{@code
 * new ResourceConfig().register(WaypostFeature.of(app -> app.scan("com.example.shop")));
 * }</pre>
 */
@ConstrainedTo(RuntimeType.SERVER)
public sealed class WaypostFeature implements Feature permits HandedFeature {
  /** A feature that finds the application's {@link WaypostSetup}, if it has one. */
  public WaypostFeature() {}

  /**
   * A feature with the application's setup. It may be registered beside {@code
   * WaypostFeature.class}; a second one with another setup stops deployment.
   */
  public static WaypostFeature of(WaypostSetup setup) {
    return HandedFeature.create(Objects.requireNonNull(setup, "setup"));
  }

  @Override
  public boolean configure(FeatureContext context) {
    return launch(context, null);
  }

  static boolean launch(FeatureContext context, @Nullable WaypostSetup setup) {
    return WaypostLauncher.launch(context, setup);
  }
}
