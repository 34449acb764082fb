package dev.waypost.it.host;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jboss.shrinkwrap.api.ShrinkWrap;
import org.jboss.shrinkwrap.api.asset.ByteArrayAsset;
import org.jboss.shrinkwrap.api.asset.StringAsset;
import org.jboss.shrinkwrap.api.exporter.ZipExporter;
import org.jboss.shrinkwrap.api.spec.EnterpriseArchive;
import org.jboss.shrinkwrap.api.spec.JavaArchive;
import org.jboss.shrinkwrap.api.spec.WebArchive;

/**
 * What an EAR holds besides its first WAR; see {@link App#inEar}. Only a full server takes one. The
 * nested classes of one class must all go into the same module.
 */
public final class Ear {
  private static final String WEB =
      "<module><web><web-uri>%s</web-uri><context-root>%s</context-root></web></module>";

  private final Map<String, byte[]> library = new HashMap<>();
  private final Map<String, byte[]> ejbs = new HashMap<>();
  private final Map<String, App> wars = new LinkedHashMap<>();
  private boolean waypost;

  /** Puts Waypost's JAR in {@code lib}. */
  public Ear waypost() {
    waypost = true;
    return this;
  }

  /** Puts classes in a JAR in {@code lib}. */
  public Ear library(Class<?>... classes) {
    library.putAll(new ClassFiles(App.of(classes).classes).files());
    return this;
  }

  /** Puts classes in an EJB module. */
  public Ear ejbs(Class<?>... classes) {
    ejbs.putAll(new ClassFiles(App.of(classes).classes).files());
    return this;
  }

  /** Adds a WAR, whose context root is this name under the first WAR's. */
  public Ear war(String name, App app) {
    wars.put(name, app);
    return this;
  }

  Path write(App first, String name, Path directory) throws IOException {
    EnterpriseArchive ear = ShrinkWrap.create(EnterpriseArchive.class, name + ".ear");
    StringBuilder modules = new StringBuilder(addWar(ear, first, name, name));
    for (var war : wars.entrySet()) {
      modules.append(addWar(ear, war.getValue(), war.getKey(), name + "/" + war.getKey()));
    }
    if (waypost) {
      ear.addAsLibrary(Libraries.jar("waypost").toFile());
    }
    if (!library.isEmpty()) {
      ear.addAsLibrary(jar("shared.jar", library));
    }
    if (!ejbs.isEmpty()) {
      ear.addAsModule(jar("beans.jar", ejbs));
      modules.append("<module><ejb>beans.jar</ejb></module>");
    }
    ear.setApplicationXML(
        new StringAsset(
            "<application xmlns=\"https://jakarta.ee/xml/ns/jakartaee\" version=\"10\">"
                + modules
                + "</application>"));
    Path file = directory.resolve(name + ".ear");
    ear.as(ZipExporter.class).exportTo(file.toFile(), true);
    return file;
  }

  private String addWar(EnterpriseArchive ear, App app, String name, String root)
      throws IOException {
    WebArchive war = Wars.build(app, name);
    library.keySet().forEach(path -> war.delete("WEB-INF/classes/" + path));
    ejbs.keySet().forEach(path -> war.delete("WEB-INF/classes/" + path));
    ear.addAsModule(war);
    return WEB.formatted(war.getName(), root);
  }

  private static JavaArchive jar(String name, Map<String, byte[]> files) {
    JavaArchive jar = ShrinkWrap.create(JavaArchive.class, name);
    files.forEach((path, bytes) -> jar.add(new ByteArrayAsset(bytes), path));
    return jar;
  }
}
