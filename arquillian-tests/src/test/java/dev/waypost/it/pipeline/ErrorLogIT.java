package dev.waypost.it.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.AppBuilder;
import dev.waypost.Route;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.middleware.ConditionalRequests;
import dev.waypost.middleware.ProblemDetails;
import dev.waypost.pipeline.Middleware;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.InternalServerErrorException;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.MultivaluedMap;
import jakarta.ws.rs.core.StreamingOutput;
import jakarta.ws.rs.ext.MessageBodyWriter;
import jakarta.ws.rs.ext.Provider;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.annotation.Annotation;
import java.lang.reflect.Type;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The id in an error's body names one entry of the log, which has the cause. */
class ErrorLogIT extends HttpSuite {
  public record Unwritable(String cause) {}

  @Provider
  @Produces("text/plain")
  public static class Writer implements MessageBodyWriter<Unwritable> {
    @Override
    public boolean isWriteable(Class<?> type, Type generic, Annotation[] all, MediaType media) {
      return type == Unwritable.class;
    }

    @Override
    public void writeTo(
        Unwritable entity,
        Class<?> type,
        Type generic,
        Annotation[] all,
        MediaType media,
        MultivaluedMap<String, Object> headers,
        OutputStream out) {
      throw new IllegalStateException(entity.cause());
    }
  }

  public static class Setup implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      app.use(ConditionalRequests.create()).use("plain", ProblemDetails.create());
      app.use("ours/restated", Middleware.after(exchange -> exchange.response().setStatus(502)));
    }
  }

  @Route("ours")
  @Produces("text/plain")
  public static class Ours {
    @GET
    @Route("writer")
    public Unwritable writer() {
      return new Unwritable("no ink");
    }

    @GET
    @Route("later")
    public CompletionStage<Unwritable> later() {
      return CompletableFuture.supplyAsync(() -> new Unwritable("no paper"));
    }

    @GET
    @Route("stream")
    public StreamingOutput stream() {
      return out -> {
        throw new IOException("no disk");
      };
    }

    @GET
    @Route("restated")
    public String restated() {
      throw new IllegalStateException("no upstream");
    }

    @GET
    @Route("wrapped")
    public String wrapped() {
      throw new InternalServerErrorException(new IOException("no database"));
    }
  }

  @Path("plain")
  @Produces("text/plain")
  public static class Plain {
    @GET
    public Unwritable get() {
      return new Unwritable("no pen");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "/ours/writer, 500, no ink",
    "/ours/later, 500, no paper",
    "/ours/stream, 500, no disk",
    "/ours/restated, 502, no upstream",
    "/ours/wrapped, 500, no database",
    "/plain, 500, no pen"
  })
  void theFailureIsLoggedOnce(String path, int status, String cause) {
    String id = get(path).hasStatus(status).hasBodyWithout(cause).json().path("errorId").asText();
    assertThat(id).isNotEmpty();
    assertThat(log()).containsOnlyOnce(id).contains("Exception: " + cause);
  }
}
