package dev.waypost.it.host;

/** A running host. */
interface Server extends AutoCloseable {

  /** An application that is being served on a loopback port. */
  record Running(int port, AutoCloseable undeploy) {}

  /** Serves the application under {@code /name}. */
  Running deploy(App app, String name) throws Exception;

  /** The length of the log so far. */
  int logLength();

  String logFrom(int offset);
}
