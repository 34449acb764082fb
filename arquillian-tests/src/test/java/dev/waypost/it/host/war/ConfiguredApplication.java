package dev.waypost.it.host.war;

import jakarta.ws.rs.ApplicationPath;
import jakarta.ws.rs.core.Application;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;

/** Like {@link EmptyApplication}, with the Jersey properties that the test set. */
@ApplicationPath("api")
public class ConfiguredApplication extends Application {
  public static final String PROPERTIES = "test-application.properties";

  @Override
  public Map<String, Object> getProperties() {
    Properties stored = new Properties();
    try (InputStream in = ConfiguredApplication.class.getResourceAsStream("/" + PROPERTIES)) {
      stored.load(new InputStreamReader(in, StandardCharsets.UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    Map<String, Object> properties = new HashMap<>();
    stored.forEach((name, value) -> properties.put((String) name, value));
    return properties;
  }
}
