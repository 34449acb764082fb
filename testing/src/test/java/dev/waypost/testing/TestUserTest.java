package dev.waypost.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.waypost.pipeline.Identity;
import jakarta.ws.rs.BadRequestException;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TestUserTest {
  @Test
  void anyTextSurvivesTheHeader() {
    String odd = "ü &role=admin\r\n+%";
    String header = TestUser.of(odd, odd, "b").withClaim(odd, odd).headerValue();

    assertThat(header).matches("[!-~]+");
    assertThat(TestUser.read(header))
        .isEqualTo(Identity.of(odd, odd, "b").withClaims(Map.of(odd, odd)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "u", "name=", "role=a", "name=a&name=b", "name=a&roles=b", "name=%z"})
  void malformedHeaderIsRefused(String header) {
    assertThatThrownBy(() -> TestUser.read(header)).isInstanceOf(BadRequestException.class);
  }
}
