package dev.waypost.benchmarks;

import java.util.Locale;

/** The parts of a run, which are chosen by their names in lower case. */
enum Part {
  MATCH,
  REQUEST,
  PIPELINE,
  UNUSED,
  SHAPES,
  THREADS,
  INPUT,
  STARTUP,
  HTTP;

  String word() {
    return name().toLowerCase(Locale.ROOT);
  }
}
