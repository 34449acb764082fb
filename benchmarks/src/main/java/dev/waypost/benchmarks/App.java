package dev.waypost.benchmarks;

/** An application with a table of the given size. */
record App(Style style, int size) {}
