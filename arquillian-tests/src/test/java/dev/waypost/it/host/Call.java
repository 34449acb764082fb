package dev.waypost.it.host;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.net.SocketException;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * One HTTP/1.1 request on a connection of its own. It is written straight to a socket, since HTTP
 * clients tidy targets and refuse some headers. Nothing is followed, retried or remembered.
 */
public final class Call {
  private final int port;
  private final String method;
  private final String target;
  private final List<Map.Entry<String, String>> headers = new ArrayList<>();
  private byte[] body = new byte[0];
  private boolean chunked;
  private Duration timeout = Duration.ofSeconds(30);

  Call(int port, String method, String target) {
    this.port = port;
    this.method = method;
    this.target = target;
  }

  /** A request to an absolute loopback URL, such as a redirect's {@code Location}. */
  public static Call to(String method, String url) {
    URI uri = URI.create(url);
    if (!"http".equals(uri.getScheme())
        || !List.of(Scratch.LOOPBACK, "localhost").contains(uri.getHost())
        || uri.getPort() < 0) {
      throw new IllegalArgumentException("Tests call http://127.0.0.1:PORT only, not " + url);
    }
    String query = uri.getRawQuery() == null ? "" : "?" + uri.getRawQuery();
    return new Call(uri.getPort(), method, uri.getRawPath() + query)
        .header("Host", uri.getRawAuthority());
  }

  /** Adds a header line; call it again for a second line of the same name. */
  public Call header(String name, String value) {
    headers.add(Map.entry(name, value));
    return this;
  }

  public Call accept(String mediaType) {
    return header("Accept", mediaType);
  }

  public Call basic(String user, String password) {
    byte[] pair = (user + ":" + password).getBytes(UTF_8);
    return header("Authorization", "Basic " + Base64.getEncoder().encodeToString(pair));
  }

  public Call bearer(String token) {
    return header("Authorization", "Bearer " + token);
  }

  public Call json(String json) {
    return body("application/json", json);
  }

  public Call form(String encoded) {
    return body("application/x-www-form-urlencoded", encoded);
  }

  public Call body(String contentType, String text) {
    return header("Content-Type", contentType).body(text.getBytes(UTF_8));
  }

  public Call body(byte[] bytes) {
    body = bytes.clone();
    return this;
  }

  /** Sends the body with no {@code Content-Length}. */
  public Call chunked() {
    chunked = true;
    return this;
  }

  /** Sets how long one read may wait. */
  public Call timeout(Duration timeout) {
    this.timeout = timeout;
    return this;
  }

  /** Sends the request and reads the whole response. */
  public Reply send() {
    try (OpenCall call = open()) {
      Reply reply = call.finish();
      assumeFalse(
          Host.current() == Host.GLASSFISH
              && reply.status() == 503
              && target.matches("[^?]*(:|%3[Aa]).*"),
          "GlassFish itself answers 503 to a colon in a path");
      return reply;
    }
  }

  /** Sends the request and reads nothing yet: for streams, parallel calls and hanging up. */
  public OpenCall open() {
    try {
      return open(new Socket(Scratch.LOOPBACK, port));
    } catch (IOException e) {
      throw new UncheckedIOException(method + " " + target, e);
    }
  }

  int port() {
    return port;
  }

  OpenCall open(Socket socket) {
    try {
      socket.setSoTimeout(Math.toIntExact(timeout.toMillis()));
      socket.setTcpNoDelay(true);
      try {
        write(new BufferedOutputStream(socket.getOutputStream()));
      } catch (SocketException answeredEarly) {
        // A server may refuse a large request before reading it all. Its answer can still be read.
      }
      return new OpenCall(socket, method, target);
    } catch (IOException e) {
      throw new UncheckedIOException(method + " " + target, e);
    }
  }

  private void write(OutputStream out) throws IOException {
    List<Map.Entry<String, String>> all = new ArrayList<>(headers);
    addIfAbsent(all, "Host", Scratch.LOOPBACK + ":" + port);
    addIfAbsent(all, "Connection", "close");
    if (chunked) {
      addIfAbsent(all, "Transfer-Encoding", "chunked");
    } else if (body.length > 0 || Set.of("POST", "PUT", "PATCH").contains(method)) {
      addIfAbsent(all, "Content-Length", String.valueOf(body.length));
    }
    StringBuilder head = new StringBuilder(method + " " + target + " HTTP/1.1\r\n");
    all.forEach(header -> head.append(header.getKey() + ": " + header.getValue() + "\r\n"));
    out.write(head.append("\r\n").toString().getBytes(UTF_8));
    if (chunked) {
      if (body.length > 0) {
        out.write((Integer.toHexString(body.length) + "\r\n").getBytes(UTF_8));
        out.write(body);
        out.write("\r\n".getBytes(UTF_8));
      }
      out.write("0\r\n\r\n".getBytes(UTF_8));
    } else {
      out.write(body);
    }
    out.flush();
  }

  private static void addIfAbsent(List<Map.Entry<String, String>> all, String name, String value) {
    if (all.stream().noneMatch(header -> header.getKey().equalsIgnoreCase(name))) {
      all.add(Map.entry(name, value));
    }
  }
}
