package dev.waypost.benchmarks;

import java.net.URI;
import org.jspecify.annotations.Nullable;

/**
 * A request and its right answer.
 *
 * @param body the expected body, or null where any will do
 */
record Call(String verb, String path, URI uri, int status, @Nullable String body) {
  static final URI BASE = URI.create("http://127.0.0.1/");

  static Call of(String verb, String path, int status, @Nullable String body) {
    return new Call(verb.intern(), path, BASE.resolve(path), status, body);
  }

  /** Stops the run on a wrong answer, which would be meaningless to time. */
  void check(int actualStatus, String actualBody) {
    if (actualStatus != status || (body != null && !body.equals(actualBody))) {
      throw new IllegalStateException(
          "%s %s answered %d `%s`, not %d `%s`."
              .formatted(verb, path, actualStatus, actualBody, status, body));
    }
  }
}
