package dev.waypost.internal.routing;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;

class LiteralsTest {
  @Test
  void givesTheValueThatWasWritten() {
    assertThat(Literals.toInt("-012")).isEqualTo(-12);
    assertThat(Literals.toLong("-9223372036854775808")).isEqualTo(Long.MIN_VALUE);
    assertThat(Literals.toLong("+9223372036854775807")).isEqualTo(Long.MAX_VALUE);
    assertThat(Literals.toBool("TRUE")).isTrue();
    assertThat(Literals.toBool("False")).isFalse();
    assertThat(Literals.toDecimal("1.50e+2")).isEqualTo(new BigDecimal("150"));
    assertThat(Literals.toDouble("-.5")).isEqualTo(-0.5);
    assertThat(Literals.toFloat("2.")).isEqualTo(2f);
    assertThat(Literals.toDate("2024-02-29")).isEqualTo(LocalDate.of(2024, 2, 29));
    assertThat(Literals.toUuid("FF8FAD5BD9CB469FA16570867728950E"))
        .isEqualTo(UUID.fromString("ff8fad5b-d9cb-469f-a165-70867728950e"));
  }

  @Test
  void aDecimalCannotBeMadeHuge() {
    assertThat(Literals.toDecimal("1e100")).isNotNull();
    assertThat(List.of("1e101", "1e-101", "1e999999999999", "1".repeat(401)))
        .allMatch(text -> Literals.toDecimal(text) == null);
  }
}
