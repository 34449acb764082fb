package dev.waypost.it.routing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.it.host.App;
import dev.waypost.it.host.Libraries;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import javax.tools.ToolProvider;

/** Applications that cannot be written as nested classes of a test. */
final class Compiled {
  private Compiled() {}

  /** An application of the one class {@code made.Made}, whose body is given. */
  static App app(java.nio.file.Path directory, String body, String... options) throws IOException {
    var source = directory.resolve("Made.java");
    Files.writeString(
        source,
        "package made; import dev.waypost.*; import jakarta.ws.rs.*; import jakarta.ws.rs.core.*;\n"
            + "public class Made {\n"
            + body
            + "}\n");
    List<String> arguments = new ArrayList<>(List.of(options));
    arguments.addAll(
        List.of(
            "--release",
            "17",
            "-proc:none",
            "-d",
            directory.toString(),
            "-cp",
            Libraries.jar("waypost") + File.pathSeparator + Libraries.jar("jakarta.ws.rs-api"),
            source.toString()));
    var messages = new ByteArrayOutputStream();
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, messages, messages, arguments.toArray(String[]::new)))
        .as(messages::toString)
        .isZero();
    return App.of()
        .resource("made/Made.class", Files.readAllBytes(directory.resolve("made/Made.class")))
        .embedded(config -> config.register(load()));
  }

  private static Class<?> load() {
    try {
      return Thread.currentThread().getContextClassLoader().loadClass("made.Made");
    } catch (ClassNotFoundException e) {
      throw new IllegalStateException(e);
    }
  }
}
