package dev.waypost.example;

import jakarta.validation.constraints.Digits;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Pattern;
import jakarta.validation.constraints.Positive;
import jakarta.validation.constraints.Size;
import java.math.BigDecimal;

/** What a client sends to add a product. */
public record NewProduct(
    @NotBlank
        @Size(max = 80)
        @Pattern(regexp = "\\P{Cc}*", message = "must have no control character")
        String name,
    @NotNull @Positive @Digits(integer = 6, fraction = 2) BigDecimal price) {}
