package dev.waypost.it.schemes;

import dev.waypost.it.host.Call;
import dev.waypost.it.host.Reply;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;

/** Keeps cookies between requests to one site. */
final class Browser {
  final Map<String, String> cookies = new LinkedHashMap<>();

  Reply get(String url) {
    return send(Call.to("GET", url));
  }

  Reply send(Call call) {
    if (!cookies.isEmpty()) {
      call.header(
          "Cookie",
          cookies.entrySet().stream()
              .map(cookie -> cookie.getKey() + "=" + cookie.getValue())
              .collect(Collectors.joining("; ")));
    }
    Reply reply = call.send();
    for (String header : reply.headers("Set-Cookie")) {
      String[] pair = header.split(";")[0].split("=", 2);
      if (header.contains("Max-Age=0")) {
        cookies.remove(pair[0]);
      } else {
        cookies.put(pair[0], pair[1]);
      }
    }
    return reply;
  }
}
