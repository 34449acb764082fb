package dev.waypost.it.host;

/** Something that only some hosts offer. See {@link Needs}. */
public enum Trait {
  /** No WAR: the application shares the test's JVM, class loader and static fields. */
  EMBEDDED,
  /** The application is a WAR with its own class loader. */
  SERVLET,
  /** CDI, EJB, transactions, Jakarta Security and MicroProfile. */
  JAKARTA_EE,
  JERSEY_3,
  JERSEY_4
}
