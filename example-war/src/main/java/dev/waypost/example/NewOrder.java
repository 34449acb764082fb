package dev.waypost.example;

import jakarta.validation.Valid;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotEmpty;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Size;
import java.util.List;

/** What a client sends to place an order. */
public record NewOrder(@NotEmpty @Size(max = 100) List<@NotNull @Valid Item> lines) {
  /** So many of one product. */
  public record Item(@NotNull Integer productId, @NotNull @Min(1) @Max(1000) Integer quantity) {}
}
