package dev.waypost.example;

import dev.waypost.Route;
import dev.waypost.rest.View;
import dev.waypost.security.AllowAnonymous;
import io.swagger.v3.oas.annotations.Hidden;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.UriInfo;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Properties;

/** Swagger UI for {@link ApiDocument}, from its WebJar. */
@Route("docs")
@AllowAnonymous
@Hidden
public class Docs {
  private static final String FOLDER = "/META-INF/resources/webjars/swagger-ui/" + version() + "/";

  @GET
  public View index(@Context UriInfo uri) {
    return View.of(Map.of("docs", uri.getBaseUriBuilder().path("docs").build().getRawPath()));
  }

  @GET
  @Route("swagger-ui.css")
  @Produces("text/css;charset=UTF-8")
  public InputStream style() {
    return Docs.class.getResourceAsStream(FOLDER + "swagger-ui.css");
  }

  @GET
  @Route("swagger-ui.js")
  @Produces("text/javascript;charset=UTF-8")
  public InputStream script() {
    return Docs.class.getResourceAsStream(FOLDER + "swagger-ui-bundle.js");
  }

  private static String version() {
    try (InputStream in =
        Docs.class.getResourceAsStream("/META-INF/maven/org.webjars/swagger-ui/pom.properties")) {
      Properties webjar = new Properties();
      webjar.load(in);
      return webjar.getProperty("version");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
