package dev.waypost.it.proxies;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.it.host.HttpCaller;
import dev.waypost.it.host.Scratch;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A real proxy on 127.0.0.1, configured by its lines in {@code docs/proxies.md}. Only addresses and
 * directories are changed. The program comes from the property of its name, or else the PATH.
 */
final class ReverseProxy implements HttpCaller, AutoCloseable {
  enum Product {
    NGINX,
    HAPROXY,
    TRAEFIK;

    String program() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  private final Path directory;
  private final URI base;
  private final Process process;

  ReverseProxy(Product product, HttpCaller application) throws IOException, InterruptedException {
    String address = Scratch.LOOPBACK + ":" + Scratch.freePort();
    directory = Files.createTempDirectory(Path.of("target").toAbsolutePath(), product.program());
    base =
        URI.create(
            "http://"
                + address
                + (product == Product.TRAEFIK ? "/store" : "")
                + application.base().getRawPath());
    String lines =
        replace(manualsLines(product), "127.0.0.1:8080", application.base().getRawAuthority());
    List<String> command = new ArrayList<>(List.of(find(product.program())));
    command.addAll(
        switch (product) {
          case NGINX -> nginx(lines, address);
          case HAPROXY -> haproxy(lines, address);
          case TRAEFIK -> traefik(lines, address);
        });
    Path log = directory.resolve("log");
    process =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
    for (int tries = 0; !forwards(); tries++) {
      if (process.waitFor(100, TimeUnit.MILLISECONDS) || tries == 300) {
        close();
        throw new IllegalStateException(product + " did not start:\n" + Files.readString(log));
      }
    }
  }

  private List<String> nginx(String lines, String address) throws IOException {
    StringBuilder text =
        new StringBuilder(
            "daemon off; master_process off; pid pid; events {}\nhttp {\naccess_log off;\n");
    for (String kind : List.of("client_body", "proxy", "fastcgi", "uwsgi", "scgi")) {
      text.append(kind).append("_temp_path ").append(kind).append(";\n");
    }
    text.append(
        replace(
            replace(lines, "listen 80;", "listen " + address + ";"),
            "/var/cache/nginx",
            directory.toString()));
    return List.of(
        "-e", "stderr", "-p", directory.toString(), "-c", write("nginx.conf", text + "}\n"));
  }

  private List<String> haproxy(String lines, String address) throws IOException {
    String limits =
        "global\n maxconn 100\ndefaults\n timeout connect 5s\n timeout client 30s\n timeout server 30s\n";
    return List.of(
        "-db", "-f", write("haproxy.cfg", limits + replace(lines, "bind :80", "bind " + address)));
  }

  private List<String> traefik(String lines, String address) throws IOException {
    return List.of(
        "--global.checkNewVersion=false",
        "--global.sendAnonymousUsage=false",
        "--entryPoints.web.address=" + address,
        "--providers.file.filename=" + write("routes.yml", lines));
  }

  private static String manualsLines(Product product) throws IOException {
    Matcher block =
        Pattern.compile("(?ims)^## " + product + "$.*?^```\\w*\\R(.*?)^```")
            .matcher(Files.readString(Path.of("../docs/proxies.md")));
    assertThat(block.find()).as("the manual has lines for %s", product).isTrue();
    return block.group(1);
  }

  /** Fails where the manual has changed, so that no proxy listens on the manual's own address. */
  private static String replace(String lines, String old, String fresh) {
    assertThat(lines).containsOnlyOnce(old);
    return lines.replace(old, fresh);
  }

  private static String find(String program) {
    Stream<Path> onPath =
        Stream.of(
                (System.getenv("PATH") + File.pathSeparator + "/usr/sbin")
                    .split(File.pathSeparator))
            .map(place -> Path.of(place, program));
    return Optional.ofNullable(System.getProperty(program))
        .or(() -> onPath.filter(Files::isExecutable).map(Path::toString).findFirst())
        .orElseThrow(
            () ->
                new AssertionError(
                    "Put " + program + " on the PATH, or give -D" + program + "=FILE."));
  }

  private String write(String name, String text) throws IOException {
    return Files.writeString(directory.resolve(name), text).toString();
  }

  /** Traefik listens before it has read its routes, and answers a 404 of its own until then. */
  private boolean forwards() {
    try {
      return !get("/nothing").body().startsWith("404 page not found");
    } catch (UncheckedIOException notListening) {
      return false;
    }
  }

  @Override
  public URI base() {
    return base;
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
