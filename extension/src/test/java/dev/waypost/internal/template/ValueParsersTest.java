package dev.waypost.internal.template;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;

class ValueParsersTest {
  @Test
  void givesTheValueThatWasWritten() {
    assertThat(ValueParsers.toInt("-012")).isEqualTo(-12);
    assertThat(ValueParsers.toLong("-9223372036854775808")).isEqualTo(Long.MIN_VALUE);
    assertThat(ValueParsers.toLong("+9223372036854775807")).isEqualTo(Long.MAX_VALUE);
    assertThat(ValueParsers.toBool("TRUE")).isTrue();
    assertThat(ValueParsers.toBool("False")).isFalse();
    assertThat(ValueParsers.toDecimal("1.50e+2")).isEqualTo(new BigDecimal("150"));
    assertThat(ValueParsers.toDouble("-.5")).isEqualTo(-0.5);
    assertThat(ValueParsers.toFloat("2.")).isEqualTo(2f);
    assertThat(ValueParsers.toDate("2024-02-29")).isEqualTo(LocalDate.of(2024, 2, 29));
    assertThat(ValueParsers.toUuid("FF8FAD5BD9CB469FA16570867728950E"))
        .isEqualTo(UUID.fromString("ff8fad5b-d9cb-469f-a165-70867728950e"));
  }

  @Test
  void aDecimalCannotBeMadeHuge() {
    assertThat(ValueParsers.toDecimal("1e100")).isNotNull();
    assertThat(List.of("1e101", "1e-101", "1e999999999999", "1".repeat(401)))
        .allMatch(text -> ValueParsers.toDecimal(text) == null);
  }
}
