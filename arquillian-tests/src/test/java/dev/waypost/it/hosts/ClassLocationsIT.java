package dev.waypost.it.hosts;

import dev.waypost.AppBuilder;
import dev.waypost.Route;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.App;
import dev.waypost.it.host.Deployment;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.Needs;
import dev.waypost.it.host.Trait;
import dev.waypost.security.AllowAnonymous;
import dev.waypost.security.Guard;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import java.io.IOException;
import java.io.InputStream;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.ClassRemapper;
import org.objectweb.asm.commons.Remapper;
import org.objectweb.asm.tree.ClassNode;

/** Setups and routes are found whatever their package is called, and wherever they are packed. */
class ClassLocationsIT extends HttpSuite {
  /** Packages that are named like the runtime's, or like Waypost's. */
  private static final List<String> LOOK_ALIKES =
      List.of(
          "jakarta/samples",
          "org/glassfish/jersey/examples",
          "com/fasterxml/jackson/demo",
          "dev/waypost/rest/shop",
          "dev/waypost");

  @Path("plain")
  public static class Plain {
    @GET
    public String get() {
      return "plain";
    }
  }

  public static class Closing implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      app.fallback(Guard.signedIn());
    }
  }

  public static class ClosingHeir extends Closing {}

  @Route("[controller]")
  @AllowAnonymous
  public static class Open {
    @GET
    public String get() {
      return "open";
    }
  }

  @Route("composed")
  @AllowAnonymous
  @Retention(RetentionPolicy.RUNTIME)
  public @interface Composed {}

  @Composed
  public static class ByComposition {
    @GET
    public String get() {
      return "composed";
    }
  }

  /** The class file of a nested class, as a top-level one with another name. */
  private static byte[] renamed(Class<?> type, String name) throws IOException {
    return renamed(type, Map.of(Type.getInternalName(type), name));
  }

  private static byte[] renamed(Class<?> type, Map<String, String> names) throws IOException {
    ClassNode node = new ClassNode();
    Remapper remapper =
        new Remapper(Opcodes.ASM9) {
          @Override
          public String map(String name) {
            return names.getOrDefault(name, name);
          }
        };
    try (InputStream in = type.getResourceAsStream("/" + Type.getInternalName(type) + ".class")) {
      new ClassReader(in).accept(new ClassRemapper(node, remapper), 0);
    }
    node.innerClasses.clear();
    node.nestHostClass = null;
    ClassWriter writer = new ClassWriter(0);
    node.accept(writer);
    return writer.toByteArray();
  }

  private static App add(App app, Class<?> type, String name) throws IOException {
    return app.resource(name + ".class", renamed(type, name));
  }

  @Test
  void aPackagesNameHidesNothing() throws IOException {
    App app = add(App.of(Plain.class), Closing.class, "jakarta/samples/Setup");
    for (int i = 0; i < LOOK_ALIKES.size(); i++) {
      String loose = LOOK_ALIKES.get(i) + "/Loose" + i;
      String packed = LOOK_ALIKES.get(i) + "/Packed" + i;
      add(app, Open.class, loose)
          .jarFile("shop.jar", packed + ".class", renamed(Open.class, packed));
    }
    // The package dev.waypost would bring in every test with it.
    app.embedded(
        config ->
            LOOK_ALIKES.subList(0, 4).forEach(name -> config.packages(name.replace('/', '.'))));
    Deployment deployed = deploy(app);
    deployed.get("/plain").hasStatus(401);
    boolean war = host().has(Trait.SERVLET);
    for (int i = 0; i < (war ? LOOK_ALIKES.size() : 4); i++) {
      deployed.get("/loose" + i).hasBody("open");
      deployed.get("/packed" + i).hasStatus(war ? 200 : 404);
    }
  }

  @Test
  @Needs({Trait.SERVLET, Trait.PLAIN_JERSEY})
  void aSetupMayLieInTheVersionedPartOfAJar() throws IOException {
    App app =
        App.of(Plain.class)
            .jarFile(
                "multi.jar", "META-INF/MANIFEST.MF", "Manifest-Version: 1.0\nMulti-Release: true\n")
            .jarFile(
                "multi.jar",
                "META-INF/versions/17/shop/Setup.class",
                renamed(Closing.class, "shop/Setup"));
    deploy(app).get("/plain").hasStatus(401);
  }

  @Test
  @Needs(Trait.EMBEDDED)
  void aScannedClassMayOweEverythingToAnotherPackage() throws IOException {
    Map<String, String> names =
        Map.of(
            Type.getInternalName(Closing.class), "jakarta/common/Base",
            Type.getInternalName(ClosingHeir.class), "shop/Setup");
    App app =
        add(App.of(Plain.class), ByComposition.class, "shop/Composite")
            .resource("jakarta/common/Base.class", renamed(Closing.class, names))
            .resource("shop/Setup.class", renamed(ClosingHeir.class, names))
            .embedded(config -> config.packages("shop"));
    Deployment deployed = deploy(app);
    deployed.get("/plain").hasStatus(401);
    deployed.get("/composed").hasBody("composed");
  }

  @Test
  @Needs(Trait.EMBEDDED)
  void jerseysClassPathPropertyIsScanned(@TempDir java.nio.file.Path folder) throws IOException {
    Files.write(folder.resolve("Setup.class"), renamed(Closing.class, "shop/Setup"));
    App app =
        add(App.of(Plain.class), Closing.class, "shop/Setup")
            .property("jersey.config.server.provider.classpath", folder);
    deploy(app).get("/plain").hasStatus(401);
  }
}
