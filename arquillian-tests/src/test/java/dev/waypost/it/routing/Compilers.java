package dev.waypost.it.routing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.it.host.App;
import dev.waypost.it.host.Libraries;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;

/**
 * Runs Lombok and Kotlin's compiler, each in a process of its own, and adds the classes to an
 * application. They are kept under {@code target}, so that all hosts share one compilation.
 */
final class Compilers {
  private static final Path LIB =
      Path.of(System.getProperty("compilers.lib", "target/servers/compilers")).toAbsolutePath();
  private static final Path BIN = Path.of(System.getProperty("java.home"), "bin");
  private static final Path STDLIB = LIB.resolve("kotlin-stdlib.jar");

  private Compilers() {}

  /** Adds what javac and Lombok make of a source whose public class is {@code Made}. */
  static App lombok(App app, String source) {
    Path lombok = LIB.resolve("lombok.jar");
    return add(
        app,
        "Made.java",
        source,
        List.of(
            BIN.resolve("javac").toString(),
            "--release",
            "17",
            "-parameters",
            "-processorpath",
            lombok.toString(),
            "-cp",
            classPath(lombok)));
  }

  /** Adds what kotlinc makes of a source, and Kotlin's standard library. */
  static App kotlin(App app, String source, String... options) {
    List<String> command =
        new ArrayList<>(
            List.of(
                BIN.resolve("java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                LIB + File.separator + "*",
                "org.jetbrains.kotlin.cli.jvm.K2JVMCompiler",
                "-no-stdlib",
                "-no-reflect",
                "-jvm-target",
                "17",
                "-cp",
                classPath(STDLIB)));
    command.addAll(List.of(options));
    try (FileSystem stdlib = FileSystems.newFileSystem(STDLIB)) {
      addClasses(app, stdlib.getPath("/"), stdlib.getPath("/kotlin"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return add(app, "Made.kt", source, command);
  }

  /** Registers compiled classes on Grizzly; a servlet host finds them. */
  static App register(App app, String... names) {
    return app.embedded(config -> Stream.of(names).map(Compilers::load).forEach(config::register));
  }

  private static Class<?> load(String name) {
    try {
      return Thread.currentThread().getContextClassLoader().loadClass(name);
    } catch (ClassNotFoundException e) {
      throw new IllegalStateException(e);
    }
  }

  private static String classPath(Path own) {
    return String.join(
        File.pathSeparator,
        own.toString(),
        Libraries.jar("waypost").toString(),
        Libraries.jar("jakarta.ws.rs-api").toString());
  }

  private static App add(App app, String fileName, String source, List<String> command) {
    try {
      // Jersey 3 and 4 bring different API JARs, which compile to the same classes.
      String key =
          source
              + Files.size(STDLIB)
              + Files.size(LIB.resolve("lombok.jar"))
              + command.stream().filter(word -> word.startsWith("-")).toList();
      Path directory =
          Path.of("target", "compiled", UUID.nameUUIDFromBytes(key.getBytes(UTF_8)).toString());
      if (!Files.exists(directory.resolve("done"))) {
        compile(
            Files.writeString(Files.createDirectories(directory).resolve(fileName), source),
            command);
        Files.writeString(directory.resolve("done"), "");
      }
      addClasses(app, directory, directory);
      return app;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void compile(Path source, List<String> command) throws IOException {
    List<String> whole = new ArrayList<>(command);
    whole.addAll(List.of("-d", source.getParent().toString(), source.toString()));
    Process compiler = new ProcessBuilder(whole).redirectErrorStream(true).start();
    String messages = new String(compiler.getInputStream().readAllBytes(), UTF_8);
    assertThat(compiler.onExit().join().exitValue()).as(messages).isZero();
  }

  private static void addClasses(App app, Path root, Path under) throws IOException {
    try (Stream<Path> files = Files.walk(under)) {
      for (Path file : files.filter(each -> each.toString().endsWith(".class")).toList()) {
        app.resource(root.relativize(file).toString().replace('\\', '/'), Files.readAllBytes(file));
      }
    }
  }
}
