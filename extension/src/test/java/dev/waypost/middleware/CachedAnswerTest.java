package dev.waypost.middleware;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.junit.jupiter.api.Test;

/** Machines that run different releases share one cache. */
class CachedAnswerTest {
  private static final String VERSION_1 =
      "AQAAAAAAAAPoAAAAAAAA7kgADENvbnRlbnQtVHlwZQAKdGV4dC9wbGFpbgAERVRhZwADIjciAABwZW4=";

  @Test
  void versionOneIsReadAndWrittenUnchanged() {
    byte[] stored = Base64.getDecoder().decode(VERSION_1);
    CachedAnswer answer = Objects.requireNonNull(CachedAnswer.from(stored));
    assertThat(answer.storedAt).isEqualTo(1_000);
    assertThat(answer.expiresAt).isEqualTo(61_000);
    assertThat(answer.headers)
        .isEqualTo(Map.of("Content-Type", List.of("text/plain"), "ETag", List.of("\"7\"")));
    assertThat(new String(answer.body, UTF_8)).isEqualTo("pen");
    assertThat(answer.toBytes()).isEqualTo(stored);
  }
}
