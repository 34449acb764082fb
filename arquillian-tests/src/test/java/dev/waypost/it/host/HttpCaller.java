package dev.waypost.it.host;

import java.net.URI;

/**
 * Sends requests under a base URI. A target is appended to the base path and sent byte for byte, so
 * {@code //admin}, {@code /x/../admin} and {@code /%zz} reach the server as written.
 */
public interface HttpCaller {

  /** The base URI, with no trailing slash. */
  URI base();

  /** The absolute URL of a path, to compare with a {@code Location} or a link. */
  default String url(String path) {
    return base() + path;
  }

  default Call request(String method, String target) {
    return new Call(base().getPort(), method, base().getRawPath() + target);
  }

  default Reply get(String target) {
    return request("GET", target).send();
  }

  default Reply head(String target) {
    return request("HEAD", target).send();
  }

  default Reply options(String target) {
    return request("OPTIONS", target).send();
  }

  default Reply delete(String target) {
    return request("DELETE", target).send();
  }

  default Reply post(String target) {
    return request("POST", target).send();
  }

  default Reply post(String target, String json) {
    return request("POST", target).json(json).send();
  }

  default Reply put(String target, String json) {
    return request("PUT", target).json(json).send();
  }

  default Reply patch(String target, String json) {
    return request("PATCH", target).json(json).send();
  }
}
