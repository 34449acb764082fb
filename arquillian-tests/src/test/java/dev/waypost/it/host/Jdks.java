package dev.waypost.it.host;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds installed JDKs. */
final class Jdks {
  private static final Pattern VERSION = Pattern.compile("JAVA_VERSION=\"(\\d+)");

  private Jdks() {}

  static Path current() {
    return Path.of(System.getProperty("java.home"));
  }

  /** The JDK that {@code jdk21.home} names, else this one, else one in a usual place. */
  static Optional<Path> atLeast21() {
    String named = System.getProperty("jdk21.home", "");
    Stream<Path> candidates =
        named.isBlank()
            ? Stream.concat(Stream.of(current()), installed())
            : Stream.of(Path.of(named));
    return candidates.filter(home -> version(home) >= 21).findFirst();
  }

  private static Stream<Path> installed() {
    String user = System.getProperty("user.home");
    return Stream.of(
            "/usr/lib/jvm",
            "/Library/Java/JavaVirtualMachines",
            user + "/.sdkman/candidates/java",
            user + "/.jdks")
        .flatMap(parent -> Stream.ofNullable(new File(parent).listFiles()))
        .flatMap(Stream::of)
        .map(File::toPath)
        .sorted()
        .flatMap(home -> Stream.of(home, home.resolve("Contents/Home")));
  }

  private static int version(Path home) {
    try {
      Matcher version = VERSION.matcher(Files.readString(home.resolve("release")));
      return version.find() ? Integer.parseInt(version.group(1)) : 0;
    } catch (IOException notAJdk) {
      return 0;
    }
  }
}
