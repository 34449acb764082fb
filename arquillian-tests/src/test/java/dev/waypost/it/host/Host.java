package dev.waypost.it.host;

import java.util.Arrays;
import java.util.Locale;
import java.util.Set;

/** A server that the suite runs on. One test JVM serves one host. */
public enum Host {
  GRIZZLY(Trait.EMBEDDED, Trait.JERSEY_3),
  GRIZZLY4(Trait.EMBEDDED, Trait.JERSEY_4),
  TOMCAT(Trait.SERVLET, Trait.JERSEY_3),
  PAYARA6(Trait.SERVLET, Trait.JAKARTA_EE, Trait.JERSEY_3),
  PAYARA7(Trait.SERVLET, Trait.JAKARTA_EE, Trait.JERSEY_4),
  PAYARA_SERVER(Trait.SERVLET, Trait.JAKARTA_EE, Trait.JERSEY_3);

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
