package dev.waypost.it.host;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** A request that has been sent, whose response is read bit by bit. Closing it hangs up. */
public final class OpenCall implements AutoCloseable {
  private static final long UNTIL_CLOSED = -1;

  private final Socket socket;
  private final InputStream in;
  private final String method;
  private final String target;
  private Reply head;
  private boolean moreChunks;

  /** Bytes left of the body, or of its current chunk. */
  private long left;

  OpenCall(Socket socket, String method, String target) throws IOException {
    this.socket = socket;
    this.in = new BufferedInputStream(socket.getInputStream());
    this.method = method;
    this.target = target;
  }

  /** Waits for the status and headers. The result has no body. */
  public Reply head() {
    try {
      while (head == null || head.status() < 200) {
        head = readHead();
      }
      return head;
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** The body's next line, or null at its end. */
  public String readLine() {
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    int next = read();
    if (next < 0) {
      return null;
    }
    for (; next >= 0 && next != '\n'; next = read()) {
      line.write(next);
    }
    return line.toString(UTF_8).replaceFirst("\r$", "");
  }

  /** Reads the rest of the body. A body that is cut short is an {@link UncheckedIOException}. */
  public Reply finish() {
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    for (int next = read(); next >= 0; next = read()) {
      body.write(next);
    }
    return head.withBody(body.toByteArray());
  }

  /** Resets the connection, so that the server's next write fails. */
  @Override
  public void close() {
    try {
      if (!socket.isClosed()) {
        socket.setSoLinger(true, 0);
        socket.close();
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private Reply readHead() throws IOException {
    int status = Integer.parseInt(protocolLine().split(" ")[1]);
    Map<String, List<String>> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    for (String line = protocolLine(); !line.isEmpty(); line = protocolLine()) {
      String[] header = line.split(":", 2);
      headers.computeIfAbsent(header[0], name -> new ArrayList<>()).add(header[1].trim());
    }
    Reply reply = new Reply(method + " " + target, status, headers, new byte[0]);
    boolean hasBody = !method.equals("HEAD") && status >= 200 && status != 204 && status != 304;
    moreChunks = hasBody && "chunked".equalsIgnoreCase(reply.header("Transfer-Encoding"));
    if (hasBody && !moreChunks) {
      String length = reply.header("Content-Length");
      left = length == null ? UNTIL_CLOSED : Long.parseLong(length);
    }
    return reply;
  }

  private int read() {
    head();
    try {
      if (left == 0 && moreChunks) {
        String size = protocolLine();
        // The line break that ends the previous chunk comes first.
        left = Long.parseLong((size.isEmpty() ? protocolLine() : size).split(";")[0].trim(), 16);
        moreChunks = left > 0;
      }
      if (left == UNTIL_CLOSED) {
        return in.read();
      }
      if (left == 0) {
        return -1;
      }
      left--;
      return requiredByte();
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private String protocolLine() throws IOException {
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    for (int next = requiredByte(); next != '\n'; next = requiredByte()) {
      line.write(next);
    }
    return line.toString(ISO_8859_1).stripTrailing();
  }

  private int requiredByte() throws IOException {
    int next = in.read();
    if (next < 0) {
      throw new EOFException("The server closed the connection before the response was complete");
    }
    return next;
  }

  private UncheckedIOException failure(IOException cause) {
    return new UncheckedIOException(method + " " + target, cause);
  }
}
