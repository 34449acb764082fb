package dev.waypost.it.host;

import java.io.File;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.regex.Pattern;

/** Libraries with what they need at run time, for {@link App#libraries}. */
public final class Libraries {
  private Libraries() {}

  public static String[] jwt() {
    return names("nimbus-jose-jwt");
  }

  public static String[] openIdConnect() {
    return names(
        "nimbus-jose-jwt oauth2-oidc-sdk content-type lang-tag json-smart accessors-smart asm");
  }

  public static String[] caffeine() {
    return names("caffeine");
  }

  public static String[] bucket4j() {
    return names("bucket4j_jdk17-core caffeine");
  }

  public static String[] jcache() {
    return names("bucket4j_jdk17-core bucket4j_jdk17-jcache caffeine cache-api");
  }

  /** Payara brings Jersey MVC itself, though no Mustache. */
  public static String[] mustache() {
    String engine = "jersey-mvc-mustache compiler";
    return names(Host.current().has(Trait.JAKARTA_EE) ? engine : engine + " jersey-mvc");
  }

  public static String[] openTelemetry() {
    return names(
        """
        opentelemetry-api opentelemetry-context opentelemetry-common opentelemetry-sdk
        opentelemetry-sdk-common opentelemetry-sdk-trace opentelemetry-sdk-metrics
        opentelemetry-sdk-logs opentelemetry-sdk-testing
        """);
  }

  public static String[] swagger() {
    return names(
        """
        swagger-core-jakarta swagger-jaxrs2-jakarta swagger-integration-jakarta
        swagger-models-jakarta swagger-annotations-jakarta classgraph commons-lang3 slf4j-api
        slf4j-jdk14 snakeyaml jackson-dataformat-yaml jackson-datatype-jsr310
        """);
  }

  /** What a WAR for Tomcat or Jetty carries: Jersey with Jackson, JAXB, SSE and Bean Validation. */
  static String[] jersey() {
    return names(
        """
        jakarta.ws.rs-api jakarta.inject-api jersey-common jersey-client jersey-server jersey-hk2
        jersey-container-servlet jersey-container-servlet-core hk2-api hk2-locator hk2-utils
        aopalliance-repackaged javassist osgi-resource-locator jersey-media-sse
        jersey-media-json-jackson jersey-entity-filtering jackson-core jackson-databind
        jackson-annotations jackson-module-jakarta-xmlbind-annotations jersey-media-jaxb
        jakarta.xml.bind-api jakarta.activation-api jaxb-runtime jaxb-core txw2
        istack-commons-runtime jersey-bean-validation jakarta.validation-api hibernate-validator
        jboss-logging classmate jakarta.el-api expressly
        """);
  }

  /** The JAR of an artifact on the test class path. */
  public static Path jar(String artifactId) {
    Pattern fileName = Pattern.compile(Pattern.quote(artifactId) + "-\\d.*\\.jar");
    return Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
        .map(Path::of)
        .filter(entry -> fileName.matcher(String.valueOf(entry.getFileName())).matches())
        .findFirst()
        .orElseThrow(
            () -> new IllegalArgumentException("No JAR of " + artifactId + " on the class path"));
  }

  private static String[] names(String list) {
    return list.strip().split("\\s+");
  }
}
