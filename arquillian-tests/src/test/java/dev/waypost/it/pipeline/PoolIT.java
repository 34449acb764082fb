package dev.waypost.it.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.AppBuilder;
import dev.waypost.Route;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.Reply;
import dev.waypost.middleware.ConditionalRequests;
import dev.waypost.middleware.ProblemDetails;
import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Middleware;
import dev.waypost.pipeline.Next;
import dev.waypost.pipeline.Use;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.container.AsyncResponse;
import jakarta.ws.rs.container.Suspended;
import jakarta.ws.rs.core.StreamingOutput;
import jakarta.ws.rs.ext.Provider;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.glassfish.jersey.server.ManagedAsync;
import org.glassfish.jersey.server.ManagedAsyncExecutor;
import org.glassfish.jersey.spi.ExecutorServiceProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Methods and middleware share a pool of one thread, so parking it even once starves them all. */
class PoolIT extends HttpSuite {
  public static final class Pool {
    static final ExecutorService ONE =
        new ThreadPoolExecutor(
            0,
            1,
            1,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(),
            work -> new Thread(work, "one"));

    private Pool() {}

    /** Completes only once Jersey is listening, so that the pool's thread delivers the result. */
    static CompletableFuture<String> later(boolean fails) {
      CompletableFuture<String> result = new CompletableFuture<>();
      ONE.execute(
          () -> {
            for (int i = 0; i < 1_000_000 && result.getNumberOfDependents() == 0; i++) {
              Thread.yield();
            }
            if (fails) {
              result.completeExceptionally(new IllegalStateException("in the pool"));
            } else {
              result.complete("done");
            }
          });
      return result;
    }
  }

  @Provider
  @ManagedAsyncExecutor
  public static class Managed implements ExecutorServiceProvider {
    @Override
    public ExecutorService getExecutorService() {
      return Pool.ONE;
    }

    @Override
    public void dispose(ExecutorService pool) {
      pool.shutdown();
    }
  }

  public static class OnPool implements Middleware {
    @Override
    public CompletionStage<Void> invoke(Exchange exchange, Next next) {
      return next.proceed()
          .whenCompleteAsync(
              (done, failure) ->
                  exchange.responseHeaders().add("X-Thread", Thread.currentThread().getName()),
              Pool.ONE);
    }
  }

  /** Could wait, and does not. */
  public static class Composing implements Middleware {
    @Override
    public CompletionStage<Void> invoke(Exchange exchange, Next next) {
      return next.proceed().thenCompose(CompletableFuture::completedStage);
    }
  }

  public static class Setup implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      app.use("plain", new OnPool());
      app.use("prompt", ProblemDetails.create()).use(ConditionalRequests.create());
      app.use(
          "prompt",
          Middleware.after(
              exchange ->
                  exchange.responseHeaders().add("X-Thread", Thread.currentThread().getName())));
    }
  }

  @Route("ours")
  @Use(OnPool.class)
  @Produces("text/plain")
  public static class Ours {
    @GET
    @Route("stage")
    public CompletionStage<String> stage() {
      return Pool.later(false);
    }

    @GET
    @Route("failing")
    public CompletionStage<String> failing() {
      return Pool.later(true);
    }

    @GET
    @Route("suspended")
    public void suspended(@Suspended AsyncResponse response) {
      Pool.ONE.execute(() -> response.resume("done"));
    }

    @GET
    @Route("cancelled")
    public void cancelled(@Suspended AsyncResponse response) {
      Pool.ONE.execute(response::cancel);
    }

    @GET
    @Route("managed")
    @ManagedAsync
    public String managed() {
      return "done";
    }

    @GET
    @Route("expired")
    public void expired(@Suspended AsyncResponse response) {
      response.setTimeoutHandler(late -> late.resume("same: " + late.equals(response)));
      response.setTimeout(1, TimeUnit.MILLISECONDS);
    }
  }

  @Path("plain")
  public static class Plain {
    @GET
    public CompletionStage<String> get() {
      return Pool.later(false);
    }
  }

  @Route("prompt")
  @Produces("text/plain")
  public static class Prompt {
    @GET
    public void get(@Suspended AsyncResponse response) {
      Pool.ONE.execute(() -> response.resume("done"));
    }

    @GET
    @Route("lent")
    @Use(Composing.class)
    public void lent(@Suspended AsyncResponse response) {
      StringBuffer lent = new StringBuffer("open");
      StreamingOutput body = out -> out.write(lent.toString().getBytes(StandardCharsets.UTF_8));
      Pool.ONE.execute(
          () -> {
            response.resume(body);
            lent.setLength(0);
          });
    }
  }

  @ParameterizedTest
  @CsvSource({
    "/ours/stage, 200",
    "/ours/failing, 500",
    "/ours/suspended, 200",
    "/ours/cancelled, 503",
    "/ours/managed, 200",
    "/plain, 200"
  })
  void moreRequestsThanThreadsAreAllAnswered(String path, int status) {
    deployment();
    List<CompletableFuture<Reply>> replies =
        Stream.generate(
                () ->
                    CompletableFuture.supplyAsync(
                        () -> get(path), work -> new Thread(work).start()))
            .limit(4)
            .toList();
    replies.forEach(reply -> reply.join().hasStatus(status).hasHeader("X-Thread", "one"));
    assertThat(logOfThisTest()).doesNotContain("did not finish");
  }

  @Test
  void middlewareThatCannotWaitUnwindsOnTheDeliveringThread() {
    get("/prompt").hasBody("done").hasHeader("X-Thread", "one");
  }

  @Test
  void resumeReturnsOnlyOnceTheBodyIsWrittenIfNothingWaits() {
    get("/prompt/lent").hasBody("open");
  }

  @Test
  void aTimeoutHandlerGetsTheResponseThatTheMethodGot() {
    get("/ours/expired").hasBody("same: true");
  }
}
