package dev.waypost.benchmarks;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import java.util.logging.Logger;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.Blackhole;
import org.openjdk.jmh.infra.IterationParams;
import org.openjdk.jmh.infra.ThreadParams;
import org.openjdk.jmh.runner.IterationType;

/**
 * The one JMH benchmark. Each short iteration times the next contender, so that the two sides of a
 * ratio meet the same noise.
 */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init") // JMH runs the set-up methods first.
public class Rounds {
  private static final long IDLE_NANOS = 5_000_000;

  private int warmups;
  private int measurements;
  private int[] positions;
  private int turn;
  private boolean idle;
  private Call[] calls;
  private BiConsumer<Call, Blackhole> operation;
  private int position;

  /** The contenders, started and checked, which all threads share. */
  @State(Scope.Benchmark)
  public static class Field {
    @Param("")
    public String lab = "";

    @Param("")
    public String names = "";

    private final List<Contender> contenders = new ArrayList<>();
    private final List<Work> works = new ArrayList<>();

    @Setup
    public void start() {
      // Spares the console a route table for each application.
      Logger.getLogger("").setLevel(java.util.logging.Level.SEVERE);
      Lab decoded = Lab.decode(lab);
      for (String name : names.split(" ", -1)) {
        Contender contender = Contenders.named(name);
        contenders.add(contender);
        try {
          works.add(contender.work().apply(decoded));
        } catch (IllegalStateException e) {
          throw new IllegalStateException(name + ": " + e.getMessage(), e);
        }
      }
    }
  }

  /** Whose turn an iteration is. Every other round runs backwards, which cancels a steady drift. */
  static int turn(int iteration, int contenders) {
    int place = iteration % contenders;
    return iteration / contenders % 2 == 0 ? place : contenders - 1 - place;
  }

  @Setup(Level.Iteration)
  public void nextTurn(Field field, IterationParams iteration, ThreadParams thread) {
    if (warmups + measurements == 0) {
      positions = new int[field.works.size()];
    }
    positions[turn] = position;
    int number = iteration.getType() == IterationType.WARMUP ? warmups++ : measurements++;
    turn = turn(number, positions.length);
    position = positions[turn];
    idle = thread.getThreadIndex() >= field.contenders.get(turn).threads();
    calls = field.works.get(turn).calls().toArray(Call[]::new);
    operation = field.works.get(turn).operation();
  }

  @Benchmark
  public void operate(Blackhole sink) {
    if (idle) {
      // JMH cannot change its threads between iterations. Sleeping adds 200 operations a second.
      LockSupport.parkNanos(IDLE_NANOS);
      return;
    }
    operation.accept(calls[position], sink);
    if (++position == calls.length) {
      position = 0;
    }
  }
}
