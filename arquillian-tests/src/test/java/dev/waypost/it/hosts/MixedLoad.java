package dev.waypost.it.hosts;

import dev.waypost.AppBuilder;
import dev.waypost.Route;
import dev.waypost.RouteGroup;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.Needs;
import dev.waypost.it.host.Trait;
import dev.waypost.it.host.war.Delay;
import dev.waypost.middleware.UnitOfWork;
import dev.waypost.pipeline.Around;
import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Identity;
import dev.waypost.pipeline.Inner;
import dev.waypost.pipeline.Middleware;
import dev.waypost.pipeline.Next;
import dev.waypost.pipeline.Use;
import dev.waypost.security.AuthenticationScheme;
import dev.waypost.security.Authorize;
import jakarta.annotation.Resource;
import jakarta.transaction.Status;
import jakarta.transaction.Synchronization;
import jakarta.transaction.TransactionSynchronizationRegistry;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.container.AsyncResponse;
import jakarta.ws.rs.container.Suspended;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.SecurityContext;
import jakarta.ws.rs.core.StreamingOutput;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.logging.Level;
import java.util.logging.Logger;

/** The application of {@link MixedLoadIT}. */
public final class MixedLoad {
  private MixedLoad() {}

  /** What the server counts. */
  public static final class Tally {
    static final Exchange.Key<String> NUMBER = Exchange.Key.named("number");
    static final Exchange.Key<int[]> DEPTH = Exchange.Key.named("depth");
    static final LongAdder ENTERED = new LongAdder();
    static final LongAdder UNWOUND = new LongAdder();
    static final LongAdder COMPLETED = new LongAdder();
    static final LongAdder OUT_OF_TURN = new LongAdder();
    static final LongAdder STRAYS = new LongAdder();

    private Tally() {}

    /** For what no answer can show, as after an asynchronous method or a dropped connection. */
    static void expect(Object actual, Object expected) {
      if (!Objects.equals(actual, expected)) {
        STRAYS.increment();
      }
    }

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

  /** Holds the caller in a thread-local, and reports whom it sees before and after. */
  public static class Holder implements Around {
    static final ThreadLocal<String> HELD = new ThreadLocal<>();

    @Override
    public void around(Exchange exchange, Inner inner) throws Exception {
      String before = exchange.identity().orElseThrow().getName();
      exchange.responseHeaders().add("X-Before", before);
      Tally.expect(HELD.get(), null);
      Tally.ENTERED.increment();
      exchange.onCompleted(Tally.COMPLETED::increment);
      HELD.set(before);
      try {
        inner.run();
      } finally {
        String after = exchange.identity().orElseThrow().getName() + " " + HELD.get();
        HELD.remove();
        Tally.UNWOUND.increment();
        Tally.expect(after, before + " " + before);
        exchange.responseHeaders().add("X-After", after);
      }
    }
  }

  /** Stands outside the unit of work, and reports how the transaction of the method ended. */
  @Needs(Trait.JAKARTA_EE)
  public static class Ledger implements Around {
    @Resource TransactionSynchronizationRegistry transactions;

    @Override
    public void around(Exchange exchange, Inner inner) throws Exception {
      List<String> entries = new CopyOnWriteArrayList<>();
      exchange.put(Load.WORK, number -> enlist(number, entries));
      Tally.expect(transactions.getTransactionStatus(), Status.STATUS_NO_TRANSACTION);
      try {
        inner.run();
      } finally {
        Tally.expect(transactions.getTransactionStatus(), Status.STATUS_NO_TRANSACTION);
        exchange.responseHeaders().add("X-Work", entries.toString());
      }
    }

    private void enlist(int number, List<String> entries) {
      Tally.expect(transactions.getResource(Ledger.class), null);
      transactions.putResource(Ledger.class, number);
      Tally.ENTERED.increment();
      transactions.registerInterposedSynchronization(
          new Synchronization() {
            @Override
            public void beforeCompletion() {
              Tally.expect(transactions.getResource(Ledger.class), number);
            }

            @Override
            public void afterCompletion(int status) {
              entries.add(number + (status == Status.STATUS_COMMITTED ? " kept" : " undone"));
              Tally.UNWOUND.increment();
              Tally.COMPLETED.increment();
            }
          });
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

  @Needs(Trait.PLAIN_JERSEY)
  public static class PlainSetup extends Setup {}

  @Needs(Trait.JAKARTA_EE)
  public static class TransactionalSetup extends Setup {
    @Override
    public void configure(AppBuilder app) {
      super.configure(app);
      app.use("load/work", Ledger.class);
      lane(app, "work", lane -> lane.host(HOST).use(UnitOfWork.class).use(Holder.class));
    }
  }

  public abstract static class Setup implements WaypostSetup {
    static final String HOST = "{tenant}.shop.example";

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
      lane(app, "bare", lane -> {});
      lane(app, "around", lane -> lane.use(Holder.class));
      lane(app, "hosted", lane -> lane.host(HOST));
    }

    static void lane(AppBuilder app, String name, Consumer<RouteGroup> extras) {
      String path = "load/" + name;
      app.group(path, lane -> extras.accept(lane.add(Load.class)));
      app.use(path + "/stalls", (exchange, next) -> new CompletableFuture<>());
      app.use(
          path + "/waiting",
          (exchange, next) ->
              CompletableFuture.runAsync(() -> {}).thenCompose(ready -> next.proceed()));
    }
  }

  @Route("")
  @Authorize(roles = "user")
  @Use(Scoped.class)
  @Produces("text/plain")
  public static class Load {
    static final Exchange.Key<IntConsumer> WORK = Exchange.Key.named("work");

    @Context Exchange exchange;
    @Context SecurityContext security;

    private String seen(int number) {
      exchange.get(WORK).ifPresent(work -> work.accept(number));
      return String.join(
          " ",
          String.valueOf(number),
          security.getUserPrincipal().getName(),
          exchange.get(Tally.NUMBER).orElseThrow(),
          Holder.HELD.get(),
          exchange.routeValues().get("tenant"));
    }

    @GET
    @Route("plain/{number:int}")
    @Route("waiting/{number:int}")
    @Route("stalls/{number:int}")
    @Route("anonymous/{number:int}")
    public String plain(int number) {
      return seen(number);
    }

    @POST
    @Route("writes/{number:int}")
    public String write(int number) {
      return seen(number);
    }

    @POST
    @Route("conflicts/{number:int}")
    public Response conflict(int number) {
      return Response.status(409).entity(seen(number)).build();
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
      new Delay(1).execute(() -> response.resume(seen));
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
  @Route("load/{lane}/open/{number:int}")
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
      return "%s %s %s %s %s"
          .formatted(
              Tally.ENTERED, Tally.UNWOUND, Tally.COMPLETED, Tally.OUT_OF_TURN, Tally.STRAYS);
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
}
