package dev.waypost.it.hosts;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.AppBuilder;
import dev.waypost.Route;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.App;
import dev.waypost.it.host.Call;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.KeptConnection;
import dev.waypost.it.host.OpenCall;
import dev.waypost.it.host.Reply;
import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Identity;
import dev.waypost.pipeline.Middleware;
import dev.waypost.pipeline.Next;
import dev.waypost.pipeline.Use;
import dev.waypost.security.AuthenticationScheme;
import dev.waypost.security.Authorize;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.container.AsyncResponse;
import jakarta.ws.rs.container.Suspended;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.SecurityContext;
import jakarta.ws.rs.core.StreamingOutput;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.junit.jupiter.api.Test;

/**
 * Many requests at once, ending in every way. Each has a number, which is also its caller's name
 * and must be all that its answer shows. {@code -Dfaults.full} sends 200,000.
 */
class MixedLoadIT extends HttpSuite {
  private static final int REQUESTS = Boolean.getBoolean("faults.full") ? 200_000 : 4_000;
  private static final int CONNECTIONS = 64;
  private static final int ROUNDS = 4;
  private static final long HEAP_SLACK = 3 << 20;

  /** The kinds of request, each with its share of a hundred. */
  enum Kind {
    PLAIN(30),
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

  /** What the server counts. */
  public static final class Tally {
    static final Exchange.Key<String> NUMBER = Exchange.Key.named("number");
    static final Exchange.Key<int[]> DEPTH = Exchange.Key.named("depth");
    static final LongAdder ENTERED = new LongAdder();
    static final LongAdder UNWOUND = new LongAdder();
    static final LongAdder COMPLETED = new LongAdder();
    static final LongAdder OUT_OF_TURN = new LongAdder();

    private Tally() {}

    static CompletionStage<Void> counted(Exchange exchange, Next next) {
      int[] depth = exchange.get(DEPTH).orElseGet(() -> new int[1]);
      exchange.put(DEPTH, depth);
      int mine = ++depth[0];
      ENTERED.increment();
      exchange.onCompleted(COMPLETED::increment);
      return next.proceed()
          .whenComplete(
              (done, failure) -> {
                UNWOUND.increment();
                if (depth[0]-- != mine) {
                  OUT_OF_TURN.increment();
                }
              });
    }
  }

  public static class Scoped implements Middleware {
    @Override
    public CompletionStage<Void> invoke(Exchange exchange, Next next) {
      return Tally.counted(exchange, next);
    }
  }

  public static class CallerHeader implements AuthenticationScheme {
    @Override
    public Optional<Identity> authenticate(Exchange exchange) {
      return Optional.ofNullable(exchange.request().getHeaderString("X-Caller"))
          .map(name -> Identity.of(name, "user"));
    }

    @Override
    public Response challenge(Exchange exchange) {
      return Response.status(401).header("WWW-Authenticate", "Caller").build();
    }
  }

  public static class Setup implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      app.scheme("caller", CallerHeader.class).defaultScheme("caller");
      app.middlewareTimeout(Duration.ofMillis(25));
      app.use(
          "load",
          Middleware.before(
              exchange ->
                  exchange.put(Tally.NUMBER, exchange.request().getHeaderString("X-Number"))));
      app.use(
          "load",
          Middleware.after(
              exchange ->
                  exchange
                      .response()
                      .getHeaders()
                      .add("X-Number", exchange.get(Tally.NUMBER).orElseThrow())));
      app.use("load", Tally::counted).use("load", Tally::counted);
      app.use("load/stalls", (exchange, next) -> new CompletableFuture<>());
      app.use(
          "load/waiting",
          (exchange, next) ->
              CompletableFuture.runAsync(() -> {}).thenCompose(ready -> next.proceed()));
    }
  }

  @Route("load")
  @Authorize(roles = "user")
  @Use(Scoped.class)
  @Produces("text/plain")
  public static class Load {
    @Context Exchange exchange;
    @Context SecurityContext security;

    private String seen(int number) {
      return number
          + " "
          + security.getUserPrincipal().getName()
          + " "
          + exchange.get(Tally.NUMBER).orElseThrow();
    }

    @GET
    @Route("plain/{number:int}")
    @Route("waiting/{number:int}")
    @Route("stalls/{number:int}")
    @Route("anonymous/{number:int}")
    public String plain(int number) {
      return seen(number);
    }

    @GET
    @Route("forbidden/{number:int}")
    @Authorize(roles = "admin")
    public String forbidden(int number) {
      return seen(number);
    }

    @GET
    @Route("stage/{number:int}")
    public CompletionStage<String> stage(int number) {
      String seen = seen(number);
      return CompletableFuture.supplyAsync(() -> seen);
    }

    @GET
    @Route("suspended/{number:int}")
    @Route("dropped_early/{number:int}")
    public void suspended(int number, @Suspended AsyncResponse response) {
      String seen = seen(number);
      CompletableFuture.delayedExecutor(1, TimeUnit.MILLISECONDS)
          .execute(() -> response.resume(seen));
    }

    @GET
    @Route("throws/{number:int}")
    public String throwing(int number) {
      throw new IllegalStateException(seen(number));
    }

    @GET
    @Route("stage_fails/{number:int}")
    public CompletionStage<String> stageFails(int number) {
      return CompletableFuture.supplyAsync(
          () -> {
            throw new IllegalStateException("Request " + number);
          });
    }

    @GET
    @Route("expires/{number:int}")
    public void expires(int number, @Suspended AsyncResponse response) {
      response.setTimeout(5, TimeUnit.MILLISECONDS);
    }

    @GET
    @Route("dropped_midway/{number:int}")
    public StreamingOutput stream(int number) {
      return out -> {
        for (int i = 0; i < 16; i++) {
          out.write(new byte[16_384]);
          out.flush();
        }
      };
    }
  }

  /** Sent with no caller, so it shows one that an earlier request left behind. */
  @Route("load/open/{number:int}")
  public static class Open {
    @GET
    public String get(int number, @Context SecurityContext security, @Context Exchange exchange) {
      return number + " " + security.getUserPrincipal() + " " + exchange.identity().isPresent();
    }
  }

  @Route("control")
  public static class Control {
    @GET
    public String tally() {
      return Tally.ENTERED + " " + Tally.UNWOUND + " " + Tally.COMPLETED + " " + Tally.OUT_OF_TURN;
    }

    /** The harness keeps the log in the heap that is measured. */
    @POST
    public String log(String level) {
      Logger root = Logger.getLogger("");
      String before = root.getLevel().getName();
      root.setLevel(Level.parse(level));
      return before;
    }
  }

  private final Map<String, LongAdder> outcomes = new ConcurrentHashMap<>();

  @Override
  protected App app() {
    return super.app().add(Heap.class).remove(Kind.class);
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
        "%s: %d requests in %d s; %d middleware entered and unwound; live heap by round %s; %d requests held%n%s%n",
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
    Call call =
        request("GET", "/load/" + kind.name().toLowerCase(Locale.ROOT) + "/" + number)
            .header("X-Number", "n" + number);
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
      default -> {
        // On a busy machine, middleware that waits for another thread may meet its time-out.
        if (kind != Kind.WAITING || reply.status() != 503) {
          reply.hasStatus(200).hasBody(number + " u" + number + " n" + number);
        }
      }
    }
    count(kind + " " + reply.status());
  }

  private void count(String outcome) {
    outcomes.computeIfAbsent(outcome, key -> new LongAdder()).increment();
  }

  /** Waits for the server to finish with the dropped requests, and gives the number entered. */
  private long settledTally() throws InterruptedException {
    for (int attempt = 0; ; attempt++) {
      String tally = get("/control").hasStatus(200).body();
      String entered = tally.split(" ")[0];
      String balanced = entered + " " + entered + " " + entered + " 0";
      if (tally.equals(balanced) || attempt == 200) {
        assertThat(tally).as("entered, unwound, completed, out of turn").isEqualTo(balanced);
        return Long.parseLong(entered);
      }
      Thread.sleep(50);
    }
  }
}
