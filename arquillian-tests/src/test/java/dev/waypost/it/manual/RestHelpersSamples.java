package dev.waypost.it.manual;

import dev.waypost.Route;
import dev.waypost.rest.Page;
import dev.waypost.rest.Paging;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.UriInfo;
import java.util.stream.IntStream;

/** The samples of docs/rest-helpers.md, which {@link ManualIT} calls. */
final class RestHelpersSamples {
  private RestHelpersSamples() {}

  @Route("numbers")
  public static class Numbers {
    private static final Paging PAGING = Paging.of(20).maxSize(30);

    @GET
    @Produces("application/json")
    public Response list(@Context UriInfo uri) {
      Page page = PAGING.read(uri);
      int[] items = IntStream.rangeClosed(1, 95).skip(page.skip()).limit(page.take()).toArray();
      return page.response(items, 95);
    }
  }
}
