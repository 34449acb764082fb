package dev.waypost.benchmarks;

import java.util.List;
import java.util.function.BiConsumer;
import org.openjdk.jmh.infra.Blackhole;

/** Requests, and what is timed for each of them. */
record Work(List<Call> calls, BiConsumer<Call, Blackhole> operation) {}
