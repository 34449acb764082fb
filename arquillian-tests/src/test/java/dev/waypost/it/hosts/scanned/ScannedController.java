package dev.waypost.it.hosts.scanned;

import dev.waypost.Controller;

/** Alone in its package, for the tests that name a package to scan. */
@Controller
public class ScannedController {
  public String get() {
    return "scanned";
  }
}
