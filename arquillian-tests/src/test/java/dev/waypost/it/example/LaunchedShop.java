package dev.waypost.it.example;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.waypost.it.host.HttpCaller;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;

/** The example in a process of its own, started through the launcher of {@code mvn -Prun}. */
public final class LaunchedShop implements HttpCaller {
  private static final Pattern ADDRESS =
      Pattern.compile("(http://127\\.0\\.0\\.1:\\d+/api)/products");

  private final Path output;
  private final Process process;

  public LaunchedShop(Path war) throws IOException, InterruptedException {
    String classPath =
        String.join(
            File.pathSeparator,
            System.getProperty("java.class.path"),
            war.resolveSibling("classes").toString(),
            war.resolveSibling("test-classes").toString(),
            war.resolveSibling("shop/WEB-INF/lib") + File.separator + "*",
            Files.readString(war.resolveSibling("launcher/class-path.txt")).strip());
    output = Files.createTempFile(war.getParent(), "launched", ".log");
    process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                classPath,
                "dev.waypost.example.launch.OnGrizzly",
                "0")
            .redirectErrorStream(true)
            .redirectOutput(output.toFile())
            .start();
    for (int tries = 0; !output().contains("Ctrl-C"); tries++) {
      if (process.waitFor(100, TimeUnit.MILLISECONDS) || tries == 900) {
        process.destroyForcibly();
        throw new IllegalStateException("The shop did not start:\n" + output());
      }
    }
  }

  public String output() {
    try {
      return new String(Files.readAllBytes(output), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public URI base() {
    return URI.create(ADDRESS.matcher(output()).results().findFirst().orElseThrow().group(1));
  }

  /** Sends the signal to end, and says whether that was enough. */
  public boolean stop() throws InterruptedException {
    process.destroy();
    boolean ended = process.waitFor(30, TimeUnit.SECONDS);
    process.destroyForcibly();
    return ended;
  }
}
