package dev.waypost.it.hosts;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.it.host.App;
import dev.waypost.it.host.Call;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.KeptConnection;
import dev.waypost.it.host.OpenCall;
import dev.waypost.it.host.Reply;
import dev.waypost.it.host.Trait;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Many requests at once, ending in every way. Each has a number, which also names its caller and
 * its host, and must be all that its answer shows. {@code -Dfaults.full} sends 200,000.
 */
class MixedLoadIT extends HttpSuite {
  private static final int REQUESTS = Boolean.getBoolean("faults.full") ? 200_000 : 4_000;
  private static final int CONNECTIONS = 64;
  private static final int ROUNDS = 4;
  private static final long HEAP_SLACK = 3 << 20;

  /** The kinds of request, each with its share of a hundred. */
  enum Kind {
    PLAIN(22),
    WRITES(5),
    CONFLICTS(3),
    OPEN(10),
    STAGE(12),
    SUSPENDED(10),
    WAITING(5),
    ANONYMOUS(5),
    FORBIDDEN(5),
    MISSING(5),
    THROWS(6),
    STAGE_FAILS(4),
    EXPIRES(3),
    STALLS(1),
    DROPPED_EARLY(2),
    DROPPED_MIDWAY(2);

    final int share;

    Kind(int share) {
      this.share = share;
    }
  }

  /** What surrounds the method. Every kind of request goes down every lane. */
  enum Lane {
    BARE(false, false),
    AROUND(true, false),
    HOSTED(false, true),
    WORK(true, true);

    final boolean hasAround;
    final boolean hasHost;

    Lane(boolean hasAround, boolean hasHost) {
      this.hasAround = hasAround;
      this.hasHost = hasHost;
    }
  }

  private final List<Lane> lanes =
      Stream.of(Lane.values())
          .filter(lane -> lane != Lane.WORK || host().has(Trait.JAKARTA_EE))
          .toList();
  private final Map<String, LongAdder> outcomes = new ConcurrentHashMap<>();

  @Override
  protected App app() {
    return App.of(MixedLoad.class, Heap.class);
  }

  @Test
  void nothingCrossesEverythingUnwindsAndTheHeapStaysFlat() throws Exception {
    String level = post("/control?level=OFF").hasStatus(200).body();
    List<Long> heaps = new ArrayList<>();
    long entered = 0;
    String histogram = "";
    long start = System.nanoTime();
    try {
      // The host's pools of threads and buffers fill in steps, and then stop. A leak does not.
      for (int round = 0;
          round < ROUNDS || (round < 3 * ROUNDS && growth(heaps) >= HEAP_SLACK);
          round++) {
        send(round * REQUESTS / ROUNDS, (round + 1) * REQUESTS / ROUNDS);
        entered = settledTally();
        histogram = get("/heap").hasStatus(200).body();
        heaps.add(Heap.bytes(histogram));
      }
    } finally {
      post("/control?level=" + level).hasStatus(200);
    }
    long held = Heap.instances(histogram, "dev.waypost.internal.pipeline.DefaultExchange");
    System.out.printf(
        "%s: %d requests in %d s; %d middleware and transactions entered and unwound; live heap by round %s; %d requests held%n%s%n",
        host(),
        heaps.size() * REQUESTS / ROUNDS,
        TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - start),
        entered,
        heaps,
        held,
        new TreeMap<>(outcomes));

    assertThat(outcomes).containsKey("WAITING 200");
    assertThat(entered).isGreaterThan(2L * REQUESTS);
    assertThat(growth(heaps)).as("growth of %s", heaps).isLessThan(HEAP_SLACK);
    // The one that measures, and at most one for each of the host's pooled request objects.
    assertThat(held).isBetween(1L, 4L * CONNECTIONS);
  }

  /** Over the last half of the planned requests. */
  private static long growth(List<Long> heaps) {
    return heaps.get(heaps.size() - 1) - heaps.get(heaps.size() - 1 - ROUNDS / 2);
  }

  private void send(int from, int to) throws Exception {
    AtomicInteger numbers = new AtomicInteger(from);
    Callable<Void> client =
        () -> {
          try (KeptConnection connection = new KeptConnection()) {
            for (int n = numbers.getAndIncrement(); n < to; n = numbers.getAndIncrement()) {
              call(connection, n);
            }
            return null;
          } finally {
            numbers.accumulateAndGet(to, Math::max); // After a failure the others stop too.
          }
        };
    ExecutorService clients = Executors.newFixedThreadPool(CONNECTIONS);
    try {
      for (Future<Void> done :
          clients.invokeAll(Collections.nCopies(CONNECTIONS, client), 5, TimeUnit.MINUTES)) {
        done.get();
      }
    } finally {
      clients.shutdownNow();
    }
  }

  private static Kind kind(int number) {
    int pick = new SplittableRandom(number).nextInt(100);
    for (Kind kind : Kind.values()) {
      pick -= kind.share;
      if (pick < 0) {
        return kind;
      }
    }
    throw new AssertionError("The shares do not add up to 100");
  }

  private void call(KeptConnection connection, int number) throws IOException {
    Kind kind = kind(number);
    Lane lane = lanes.get(number % lanes.size());
    String method = kind == Kind.WRITES || kind == Kind.CONFLICTS ? "POST" : "GET";
    Call call =
        request(method, ("/load/" + lane + "/" + kind + "/" + number).toLowerCase(Locale.ROOT))
            .header("X-Number", "n" + number);
    if (lane.hasHost) {
      call.header("Host", "t" + number + ".shop.example");
    }
    if (kind != Kind.ANONYMOUS && kind != Kind.OPEN) {
      call.header("X-Caller", "u" + number);
    }
    if (kind == Kind.DROPPED_EARLY || kind == Kind.DROPPED_MIDWAY) {
      try (OpenCall open = connection.open(call)) {
        if (kind == Kind.DROPPED_MIDWAY) {
          open.head().hasStatus(200).hasHeaderItems("X-Number", "n" + number);
        }
      }
      count(kind.name());
      return;
    }
    Reply reply = connection.send(call).hasHeaderItems("X-Number", "n" + number);
    switch (kind) {
      case OPEN -> reply.hasBody(number + " null false");
      case ANONYMOUS -> reply.isProblem(401);
      case FORBIDDEN -> reply.isProblem(403);
      case MISSING -> reply.isProblem(404);
      case THROWS, STAGE_FAILS -> reply.isProblem(500);
      case EXPIRES, STALLS -> reply.hasStatus(503);
      case CONFLICTS -> reply.hasStatus(409).hasBody(seen(lane, number));
      default -> {
        // On a busy machine, middleware that waits for another thread may meet its time-out.
        if (kind != Kind.WAITING || reply.status() != 503) {
          reply.hasStatus(200).hasBody(seen(lane, number));
        }
      }
    }
    checkSurroundings(reply, kind, lane, number);
    count(kind + " " + reply.status());
    count(lane.name());
  }

  /** The number, the caller, the exchange's value, the thread-local and the host's value. */
  private static String seen(Lane lane, int number) {
    return "%1$d u%1$d n%1$d %2$s %3$s"
        .formatted(
            number, lane.hasAround ? "u" + number : null, lane.hasHost ? "t" + number : null);
  }

  /** An asynchronous answer may leave before an around has ended; the server's tally has those. */
  private static void checkSurroundings(Reply reply, Kind kind, Lane lane, int number) {
    String caller = "u" + number;
    if (!lane.hasAround) {
      reply.hasNoHeader("X-Before").hasNoHeader("X-After");
      return;
    }
    switch (kind) {
      case PLAIN, WRITES, CONFLICTS, THROWS -> {
        reply.hasHeader("X-Before", caller).hasHeader("X-After", caller + " " + caller);
        if (lane == Lane.WORK) {
          reply.hasHeader("X-Work", "[" + number + (reply.status() == 200 ? " kept]" : " undone]"));
        }
      }
      case STAGE, SUSPENDED, STAGE_FAILS, EXPIRES -> reply.hasHeader("X-Before", caller);
      // Its time-out may strike on the way in, before the around, or on the way out.
      case WAITING ->
          assertThat(reply.header("X-Before")).isIn(caller, reply.status() == 200 ? caller : null);
      default -> reply.hasNoHeader("X-Before");
    }
  }

  private void count(String outcome) {
    outcomes.computeIfAbsent(outcome, key -> new LongAdder()).increment();
  }

  /** Waits for the server to finish with the dropped requests, and gives the number entered. */
  private long settledTally() throws InterruptedException {
    for (int attempt = 0; ; attempt++) {
      String tally = get("/control").hasStatus(200).body();
      String entered = tally.split(" ")[0];
      String balanced = entered + " " + entered + " " + entered + " 0 0";
      if (tally.equals(balanced) || attempt == 200) {
        assertThat(tally)
            .as("entered, unwound, completed, out of turn, strays")
            .isEqualTo(balanced);
        return Long.parseLong(entered);
      }
      Thread.sleep(50);
    }
  }
}
