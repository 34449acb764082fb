package dev.waypost.example;

import jakarta.ws.rs.core.Feature;
import jakarta.ws.rs.core.FeatureContext;
import jakarta.ws.rs.ext.Provider;
import org.glassfish.jersey.jackson.JacksonFeature;
import org.glassfish.jersey.server.mvc.mustache.MustacheMvcFeature;

/** Registers Jackson for JSON, and Mustache for pages. */
@Provider
public class JerseyFeatures implements Feature {
  @Override
  public boolean configure(FeatureContext context) {
    context.register(JacksonFeature.class);
    context.property(MustacheMvcFeature.TEMPLATE_BASE_PATH, "/templates");
    context.register(MustacheMvcFeature.class);
    return true;
  }
}
