package dev.waypost.it.host;

import static org.junit.jupiter.api.Assumptions.abort;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * Headless Chromium, for pages on 127.0.0.1. It can reach no other host.
 *
 * <pre>{@code
 * String dom = Chromium.find().dumpDom(url("/page"));
 * }</pre>
 */
public final class Chromium {
  private static final List<String> FLAGS =
      List.of(
          "--headless",
          "--disable-gpu",
          "--disable-quic",
          "--disable-dev-shm-usage",
          "--no-first-run",
          "--disable-background-networking",
          "--disable-component-update",
          "--disable-sync",
          "--no-proxy-server",
          "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE " + Scratch.LOOPBACK);

  private final Path executable;

  private Chromium(Path executable) {
    this.executable = executable;
  }

  /** Chromium from the PATH. Without it the test is skipped, or fails if {@code CI} is true. */
  public static Chromium find() {
    for (String directory : System.getenv().getOrDefault("PATH", "").split(File.pathSeparator)) {
      for (String name : List.of("chromium", "chromium-browser")) {
        Path file = Path.of(directory, name);
        if (Files.isExecutable(file)) {
          return new Chromium(file);
        }
      }
    }
    if (Boolean.parseBoolean(System.getenv("CI"))) {
      throw new AssertionError("Chromium is not on the PATH, and CI must run the browser tests.");
    }
    String reason = "Skipping a browser test: Chromium is not on the PATH.";
    System.err.println(reason);
    return abort(reason);
  }

  /** The page's HTML after its scripts and their requests have finished. */
  public String dumpDom(String url) throws IOException, InterruptedException {
    return run("--dump-dom", url);
  }

  /** Saves a PNG of the page in a window of this size. */
  public void screenshot(String url, int width, int height, Path png)
      throws IOException, InterruptedException {
    run(
        "--screenshot=" + png.toAbsolutePath(),
        "--window-size=" + width + "," + height,
        "--hide-scrollbars",
        url);
  }

  /** A window to type and click in. It needs {@code chromedriver} on the PATH. */
  public ChromiumWindow open() throws Exception {
    return new ChromiumWindow(executable, flags());
  }

  private static List<String> flags() {
    List<String> flags = new ArrayList<>(FLAGS);
    if ("root".equals(System.getProperty("user.name"))) {
      flags.add("--no-sandbox"); // Chromium does not start as root with its sandbox.
    }
    return flags;
  }

  private String run(String... arguments) throws IOException, InterruptedException {
    Path work = Files.createTempDirectory("chromium");
    List<String> command =
        new ArrayList<>(
            List.of(executable.toString(), "--user-data-dir=" + work.resolve("profile")));
    command.addAll(flags());
    command.add("--virtual-time-budget=10000");
    command.addAll(List.of(arguments));
    Path out = work.resolve("out");
    Path err = work.resolve("err");
    Process process =
        new ProcessBuilder(command)
            .redirectOutput(out.toFile())
            .redirectError(err.toFile())
            .start();
    try {
      if (!process.waitFor(90, TimeUnit.SECONDS) || process.exitValue() != 0) {
        throw new IOException("Chromium failed or did not finish:\n" + Files.readString(err));
      }
      return Files.readString(out);
    } finally {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly().waitFor();
      try {
        Scratch.delete(work);
      } catch (IOException | UncheckedIOException stillInUse) {
        System.err.println("Could not remove " + work + ": " + stillInUse);
      }
    }
  }
}
