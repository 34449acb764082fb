package dev.waypost.it.manual;

import dev.waypost.Route;
import jakarta.validation.Valid;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.NotBlank;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;

/** The samples of docs/binding.md, which {@link ManualIT} calls. */
final class BindingSamples {
  private BindingSamples() {}

  public record Review(@NotBlank String text) {}

  @Route("shops/{shopId:int}/reviews")
  public static class Reviews {
    @GET
    public String list(int shopId, @DefaultValue("20") @Max(100) int size) {
      return size + " reviews of " + shopId;
    }

    @POST
    public String create(int shopId, @Valid Review review) {
      return review.text();
    }
  }
}
