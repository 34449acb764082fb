package dev.waypost.benchmarks;

import java.util.Locale;

/** The kinds of application that are built from a table. */
enum Style {
  /** Plain resources, with the JAR hidden from Jersey. */
  JERSEY(false, ""),
  /** Plain resources, with the JAR present. */
  UNUSED(false, ""),
  /** Plain resources behind five filter pairs and a role check, with the JAR hidden. */
  FILTERS(false, "@jakarta.annotation.security.RolesAllowed(\"user\")"),
  WAYPOST(true, ""),
  /** Routes behind five middleware and a role check. */
  MIDDLEWARE(true, "@dev.waypost.security.Authorize(roles = \"user\")"),
  /** Routes, with the classes of {@link Fixtures} beside them. */
  FIXTURES(true, "");

  final boolean ours;
  final String guard;

  Style(boolean ours, String guard) {
    this.ours = ours;
    this.guard = guard;
  }

  String word() {
    return name().toLowerCase(Locale.ROOT);
  }

  boolean hasJar() {
    return ours || this == UNUSED;
  }
}
