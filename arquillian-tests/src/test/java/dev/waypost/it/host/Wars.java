package dev.waypost.it.host;

import dev.waypost.it.host.war.ConfiguredApplication;
import dev.waypost.it.host.war.EmptyApplication;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import org.jboss.shrinkwrap.api.ShrinkWrap;
import org.jboss.shrinkwrap.api.asset.ByteArrayAsset;
import org.jboss.shrinkwrap.api.asset.StringAsset;
import org.jboss.shrinkwrap.api.exporter.ZipExporter;
import org.jboss.shrinkwrap.api.spec.JavaArchive;
import org.jboss.shrinkwrap.api.spec.WebArchive;

/** Packs an application as a WAR. */
final class Wars {
  private static final String CLASSES = "WEB-INF/classes/";

  private Wars() {}

  static Path write(App app, String name, Path directory) throws IOException {
    if (app.ear != null) {
      return app.ear.write(app, name, directory);
    }
    Path file = directory.resolve(name + ".war");
    build(app, name).as(ZipExporter.class).exportTo(file.toFile(), true);
    return file;
  }

  static WebArchive build(App app, String name) throws IOException {
    WebArchive war = ShrinkWrap.create(WebArchive.class, name + ".war");
    if (app.builtWar != null) {
      war.merge(ShrinkWrap.createFromZipFile(WebArchive.class, app.builtWar.toFile()));
    }
    Set<Class<?>> classes = new LinkedHashSet<>(app.classes);
    if (app.defaultApplication && app.ownApplications().isEmpty()) {
      classes.add(app.properties.isEmpty() ? EmptyApplication.class : ConfiguredApplication.class);
    } else if (!app.properties.isEmpty()) {
      throw new IllegalArgumentException("Set properties in your own Application or web.xml");
    }
    if (!app.properties.isEmpty()) {
      war.add(new StringAsset(text(app.properties)), CLASSES + ConfiguredApplication.PROPERTIES);
    }

    Map<String, byte[]> classFiles = new ClassFiles(classes).files();
    app.jars.forEach(
        (fileName, content) -> {
          JavaArchive jar = ShrinkWrap.create(JavaArchive.class, fileName);
          content.stream()
              .map(ClassFiles::path)
              .forEach(path -> jar.add(new ByteArrayAsset(classFiles.remove(path)), path));
          app.jarFiles
              .getOrDefault(fileName, Map.of())
              .forEach((path, bytes) -> jar.add(new ByteArrayAsset(bytes), path));
          war.addAsLibrary(jar);
        });
    classFiles.forEach((path, bytes) -> war.add(new ByteArrayAsset(bytes), CLASSES + path));
    app.resources.forEach((path, bytes) -> war.add(new ByteArrayAsset(bytes), CLASSES + path));
    app.files.forEach((path, text) -> war.add(new StringAsset(text), path));
    app.libraries.forEach(artifactId -> war.addAsLibrary(Libraries.jar(artifactId).toFile()));
    if (app.waypost) {
      war.addAsLibrary(Libraries.jar("waypost").toFile());
    }
    return war;
  }

  private static String text(Map<String, String> values) throws IOException {
    Properties properties = new Properties();
    properties.putAll(values);
    StringWriter text = new StringWriter();
    properties.store(text, null);
    return text.toString();
  }
}
