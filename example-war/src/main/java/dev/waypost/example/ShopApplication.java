package dev.waypost.example;

import jakarta.ws.rs.ApplicationPath;
import jakarta.ws.rs.core.Application;
import java.util.Map;

/** Serves the shop under {@code /api}. It lists no classes, so the server finds them. */
@ApplicationPath("api")
public class ShopApplication extends Application {
  /** Payara would otherwise choose JSON-B before {@link JerseyFeatures} has registered Jackson. */
  @Override
  public Map<String, Object> getProperties() {
    return Map.of("jersey.config.jsonFeature", "JacksonFeature");
  }
}
