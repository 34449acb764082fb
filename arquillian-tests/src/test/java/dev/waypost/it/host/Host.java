package dev.waypost.it.host;

import static dev.waypost.it.host.Trait.EMBEDDED;
import static dev.waypost.it.host.Trait.JAKARTA_EE;
import static dev.waypost.it.host.Trait.JERSEY_3;
import static dev.waypost.it.host.Trait.JERSEY_4;
import static dev.waypost.it.host.Trait.MICROPROFILE;
import static dev.waypost.it.host.Trait.OPTIONAL_ROLE_CHECK;
import static dev.waypost.it.host.Trait.PLAIN_JERSEY;
import static dev.waypost.it.host.Trait.SERVLET;

import java.util.Arrays;
import java.util.Locale;
import java.util.Set;

/** A server that the suite runs on. One test JVM serves one host. */
public enum Host {
  GRIZZLY(EMBEDDED, PLAIN_JERSEY, OPTIONAL_ROLE_CHECK, JERSEY_3),
  GRIZZLY4(EMBEDDED, PLAIN_JERSEY, OPTIONAL_ROLE_CHECK, JERSEY_4),
  TOMCAT(SERVLET, PLAIN_JERSEY, OPTIONAL_ROLE_CHECK, JERSEY_3),
  JETTY(SERVLET, PLAIN_JERSEY, OPTIONAL_ROLE_CHECK, JERSEY_3),
  PAYARA6(SERVLET, JAKARTA_EE, MICROPROFILE, OPTIONAL_ROLE_CHECK, JERSEY_3),
  PAYARA7(SERVLET, JAKARTA_EE, MICROPROFILE, OPTIONAL_ROLE_CHECK, JERSEY_4),
  PAYARA_SERVER(SERVLET, JAKARTA_EE, MICROPROFILE, OPTIONAL_ROLE_CHECK, JERSEY_3),
  GLASSFISH(SERVLET, JAKARTA_EE, JERSEY_3);

  private final Set<Trait> traits;

  Host(Trait... traits) {
    this.traits = Set.of(traits);
  }

  /** The host that the system property {@code host} names; Grizzly without it. */
  public static Host current() {
    String name = System.getProperty("host", "grizzly");
    return Arrays.stream(values())
        .filter(host -> host.toString().equals(name))
        .findAny()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "Unknown host " + name + "; use one of " + Arrays.toString(values())));
  }

  public boolean has(Trait... wanted) {
    return traits.containsAll(Arrays.asList(wanted));
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
