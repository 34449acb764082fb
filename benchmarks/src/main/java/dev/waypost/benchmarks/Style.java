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
  /** Plain resources behind one pair of filters, with the JAR hidden. */
  PAIR(false, ""),
  /** Plain resources behind two sub-resource locators, with the JAR hidden. */
  LOCATED(false, ""),
  /** The same, with the JAR present. */
  LOCATED_UNUSED(false, ""),
  WAYPOST(true, ""),
  /** Routes inside one {@code around}. */
  AROUND(true, ""),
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
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  boolean hasJar() {
    return ours || this == UNUSED || this == LOCATED_UNUSED;
  }

  boolean isLocated() {
    return this == LOCATED || this == LOCATED_UNUSED;
  }

  /** How often a request calls the style's filters or middleware. */
  int calls() {
    return switch (this) {
      case FILTERS -> 10;
      case MIDDLEWARE -> 5;
      case PAIR, AROUND -> 2;
      default -> 0;
    };
  }
}
