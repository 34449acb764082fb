package dev.waypost.it.host;

import java.io.IOException;
import java.net.Socket;

/** One keep-alive connection, opened again whenever it has ended. For one thread. */
public final class KeptConnection implements AutoCloseable {
  private Socket socket;

  /** Sends a request and reads the whole response. */
  public Reply send(Call call) throws IOException {
    Reply reply = open(call).finish();
    if ("close".equalsIgnoreCase(reply.header("Connection"))) {
      close();
    }
    return reply;
  }

  /** Sends a request and reads nothing yet. Closing the result resets the connection. */
  public OpenCall open(Call call) throws IOException {
    if (socket == null || socket.isClosed()) {
      socket = new Socket(Scratch.LOOPBACK, call.port());
    }
    return call.header("Connection", "keep-alive").open(socket);
  }

  @Override
  public void close() throws IOException {
    if (socket != null) {
      socket.close();
    }
  }
}
