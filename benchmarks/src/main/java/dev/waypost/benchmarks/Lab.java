package dev.waypost.benchmarks;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import javax.tools.ToolProvider;
import org.glassfish.jersey.server.ApplicationHandler;

/** Compiles and starts the applications of a run. Compiled classes are kept for later runs. */
final class Lab {
  private final String routeFile;
  private final Path directory;
  private final boolean classPerPath;
  private final RouteSet routes;
  private final Map<App, InProcess> started = new HashMap<>();

  Lab(String routeFile, Path directory, boolean classPerPath) {
    this.routeFile = routeFile;
    this.directory = directory;
    this.classPerPath = classPerPath;
    this.routes = RouteSet.of(routeFile);
  }

  /** This lab as one word, to hand to another JVM. */
  String encode() {
    return Base64.getUrlEncoder()
        .encodeToString(
            String.join("\n", routeFile, directory.toString(), String.valueOf(classPerPath))
                .getBytes(StandardCharsets.UTF_8));
  }

  static Lab decode(String word) {
    String[] fields =
        new String(Base64.getUrlDecoder().decode(word), StandardCharsets.UTF_8).split("\n", -1);
    return new Lab(fields[0], Path.of(fields[1]), Boolean.parseBoolean(fields[2]));
  }

  RouteSet routes() {
    return routes;
  }

  Path file(String name) {
    return directory.resolve(name);
  }

  /** The running application, with the answer of every route checked. */
  InProcess running(App app) {
    return started.computeIfAbsent(
        app,
        key -> {
          Assembly assembly = assemble(app);
          InProcess server = new InProcess(assembly.start(ApplicationHandler::new));
          routes.all(app.size()).forEach(server::check);
          assembly.checkParts(server, routes.sample(app.size()).get(0));
          return server;
        });
  }

  Assembly assemble(App app) {
    return new Assembly(app.style(), classes(app));
  }

  /** The class path entry that holds the application's resources. */
  Path classes(App app) {
    int depth = classPerPath ? Integer.MAX_VALUE : routes.prefixed(app.size()) ? 2 : 1;
    return compile(Sources.of(routes.table(app.size()), app.style(), depth));
  }

  /** Compiles the classes {@code R0}, {@code R1} and so on, unless an earlier run did. */
  Path compile(List<String> sources) {
    String key =
        UUID.nameUUIDFromBytes(String.join("", sources).getBytes(StandardCharsets.UTF_8))
            .toString();
    Path classes = file("classes").resolve(key);
    if (Files.isDirectory(classes)) {
      return classes;
    }
    try {
      Path source = Files.createDirectories(file("sources").resolve(key));
      Path output = Files.createDirectories(source.resolve("out"));
      List<String> arguments = new ArrayList<>(List.of("-proc:none", "-parameters"));
      arguments.addAll(List.of("--release", "17", "-d", output.toString()));
      arguments.addAll(List.of("-cp", System.getProperty("java.class.path")));
      for (int i = 0; i < sources.size(); i++) {
        arguments.add(
            Files.writeString(source.resolve("R" + i + ".java"), sources.get(i)).toString());
      }
      if (ToolProvider.getSystemJavaCompiler()
              .run(null, null, null, arguments.toArray(String[]::new))
          != 0) {
        throw new IllegalStateException("The classes in " + source + " do not compile.");
      }
      Files.createDirectories(file("classes"));
      return Files.move(output, classes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The start of a command that runs a main class of this module in a new JVM. */
  List<String> command(Class<?> main, App app) {
    List<String> command = java();
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    command.addAll(List.of(encode(), app.style().name(), String.valueOf(app.size())));
    return command;
  }

  static List<String> java() {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    return new ArrayList<>(List.of(java, "-Xms1g", "-Xmx2g", "-XX:+UseParallelGC"));
  }
}
