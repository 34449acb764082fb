package dev.waypost.it.security;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.it.host.HttpCaller;
import dev.waypost.it.host.Reply;
import java.util.function.Function;

/** Asserts who gets through to a URL whose method answers "ran". */
record Door(Function<String, Reply> sender) {
  /** Callers are written as {@link HeaderScheme} reads them. */
  static Door at(HttpCaller app, String path) {
    return new Door(
        caller ->
            caller == null
                ? app.get(path)
                : app.request("GET", path).header("X-User", caller).send());
  }

  Reply as(String caller) {
    return sender.apply(caller);
  }

  void isOpen() {
    as(null).hasStatus(200).hasBody("ran");
  }

  /** Also asserts that no caller is a 401 with a challenge. */
  Door admits(String... callers) {
    Reply anonymous = as(null).hasStatus(401);
    assertThat(anonymous.headers("WWW-Authenticate")).as("challenge of %s", anonymous).isNotEmpty();
    for (String caller : callers) {
      as(caller).hasStatus(200).hasBody("ran");
    }
    return this;
  }

  Door forbids(String... callers) {
    for (String caller : callers) {
      as(caller).hasStatus(403);
    }
    return this;
  }
}
