package dev.waypost.it.host;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;

/** Free ports and working directories. */
public final class Scratch {
  public static final String LOOPBACK = "127.0.0.1";

  private Scratch() {}

  /** A loopback port that nothing listens on just now. */
  public static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getByName(LOOPBACK))) {
      return socket.getLocalPort();
    }
  }

  /** An empty directory for the current host and test process, under {@code target}. */
  static Path directory() throws IOException {
    Path directory =
        Path.of("target", "hosts", Host.current() + "-" + System.getProperty("fork", "only"))
            .toAbsolutePath();
    delete(directory);
    return Files.createDirectories(directory);
  }

  static void delete(Path directory) throws IOException {
    if (Files.exists(directory)) {
      try (Stream<Path> files = Files.walk(directory)) {
        for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(file);
        }
      }
    }
  }
}
