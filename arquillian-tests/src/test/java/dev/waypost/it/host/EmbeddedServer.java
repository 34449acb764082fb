package dev.waypost.it.host;

import dev.waypost.it.host.war.LogTap;

/** A host in the test's own JVM, whose log is that JVM's. */
abstract class EmbeddedServer implements Server {
  private final LogTap log = LogTap.install();

  @Override
  public int logLength() {
    return log.length();
  }

  @Override
  public String logFrom(int offset) {
    return log.from(offset);
  }

  @Override
  public void close() throws Exception {
    log.close();
  }
}
