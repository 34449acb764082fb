package dev.waypost;

import jakarta.ws.rs.ConstrainedTo;
import jakarta.ws.rs.RuntimeType;

/** The class that is copied for each {@link HandedFeature}. */
@ConstrainedTo(RuntimeType.SERVER)
final class FeatureTemplate extends HandedFeature {
  FeatureTemplate(WaypostSetup setup) {
    super(setup);
  }
}
