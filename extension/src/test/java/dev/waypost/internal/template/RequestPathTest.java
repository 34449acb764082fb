package dev.waypost.internal.template;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RequestPathTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          DOT_SEGMENT | /. /.. /a/./b /a/../ /%2e /.%2E /..;x /..%3Bx /..%2Fa /a%2F.. /a%2f.%2fb /a\\..\\b /..%5Ca /a;b%2F..
          BAD_ESCAPE  | /% /a%2 /%zz /%+1 /%٣٣ /%u0041 /a;b=%
          BAD_UTF8    | /%FF /%C3 /%C0%AE /%ED%A0%80 /%F4%90%80%80 /%C3/%A9 /a;b=%80
          NUL         | /%00 /a;b=%00
          """)
  void malformedPathsAreRefusedWithTheCause(PathFault fault, String paths) {
    for (String raw : paths.split(" ", -1)) {
      assertThat(RequestPath.of(raw).fault()).as(raw).isEqualTo(fault.reason());
      assertThat(RequestPath.of(raw).faultStatus()).isEqualTo(400);
    }
  }

  @Test
  void unescapedNulAndHalfSurrogatesAreRefusedToo() {
    assertThat(RequestPath.of("/a\0").fault()).isEqualTo(PathFault.NUL.reason());
    assertThat(RequestPath.of("/a" + (char) 0xDC00).fault()).isEqualTo(PathFault.BAD_UTF8.reason());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"/...", "/.well-known/a", "/a..b", "/a./b..", "/%252e%252e", "/a;b=..", "/é"})
  void otherPeriodsAreData(String raw) {
    assertThat(RequestPath.of(raw).fault()).isNull();
  }

  @ParameterizedTest
  @ValueSource(strings = {"/a", "/%61"})
  void limitsAreExact(String segment) {
    String longest = segment + "a".repeat(8192 - segment.length());
    assertThat(RequestPath.of(longest).fault()).isNull();
    assertThat(RequestPath.of(longest + "a").fault())
        .isEqualTo("The path is longer than 8192 characters.");
    assertThat(RequestPath.of(longest + "a").faultStatus()).isEqualTo(414);
    assertThat(RequestPath.of(segment.repeat(256) + "/").fault()).isNull();
    assertThat(RequestPath.of(segment.repeat(257)).fault())
        .isEqualTo("The path has more than 256 segments.");
    assertThat(RequestPath.of(segment.repeat(257)).faultStatus()).isEqualTo(414);
  }

  @Test
  void theRestOfAPathIsKeptAsSent() {
    RequestPath path = RequestPath.of("a;x=1/b%2Fc;y/d/");
    assertThat(IntStream.rangeClosed(0, path.size()).mapToObj(path::rawFrom))
        .containsExactly("/a;x=1/b%2Fc;y/d/", "/b%2Fc;y/d/", "/d/", "");
  }
}
