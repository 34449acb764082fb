package dev.waypost.it.host;

/** Something that only some hosts offer. See {@link Needs}. */
public enum Trait {
  /** No WAR: the application shares the test's JVM, class loader and static fields. */
  EMBEDDED,
  /** The application is a WAR with its own class loader. */
  SERVLET,
  /** The application brings Jersey, with Jackson for JSON, and HK2 alone creates its objects. */
  PLAIN_JERSEY,
  /** CDI, EJB, transactions and Jakarta Security. */
  JAKARTA_EE,
  /** Payara's MicroProfile, with OpenAPI and Telemetry. */
  MICROPROFILE,
  /** The host's own check of {@code @RolesAllowed} and {@code @PermitAll} can be switched off. */
  OPTIONAL_ROLE_CHECK,
  JERSEY_3,
  JERSEY_4
}
