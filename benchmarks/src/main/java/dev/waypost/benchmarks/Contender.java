package dev.waypost.benchmarks;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One thing that JMH times.
 *
 * @param app the application that it needs compiled, if any
 * @param threads how many threads work at once
 */
record Contender(
    String name, String label, @Nullable App app, int threads, Function<Lab, Work> work) {
  Contender onThreads(int count) {
    return new Contender(
        name + "-t" + count,
        label + (count == 1 ? ", one thread" : ", two threads"),
        app,
        count,
        work);
  }
}
