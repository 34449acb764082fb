package dev.waypost.explorer;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.waypost.Routes;
import dev.waypost.pipeline.Endpoint;
import jakarta.ws.rs.core.UriInfo;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** The whole page. Its style and script are inline, and its policy lets it load nothing else. */
final class ExplorerPage {
  private static final String STYLE = resource("explorer.css");
  private static final String SCRIPT = resource("explorer.js");

  static final String POLICY =
      "default-src 'none'; style-src "
          + hash(STYLE)
          + "; script-src "
          + hash(SCRIPT)
          + "; img-src data:; form-action 'self'; frame-ancestors 'self'; base-uri 'none'";

  private ExplorerPage() {}

  static String render(Routes routes, UriInfo uri) {
    List<Endpoint> endpoints = routes.endpoints();
    HtmlBuilder html = new HtmlBuilder();
    html.add(
        """
        <!doctype html>
        <html lang="en"><head><meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <title>Route explorer</title><link rel="icon" href="data:,">
        """);
    html.add("<style>" + STYLE + "</style></head><body>");
    html.add(
        "<header><h1>Route explorer</h1><p>Paths start at <code>$</code></p></header><main>",
        uri.getBaseUri().getPath());
    TrialForm trial =
        new TrialForm(
            field(uri, "method"), field(uri, "url"), field(uri, "user"), field(uri, "roles"));
    Optional<Routes.Explanation> answer = trial.ask(routes);
    trial.render(html, endpoints, answer);
    RouteTree.render(
        html, endpoints, answer.flatMap(Routes.Explanation::endpoint), field(uri, "search"));
    html.add("</main><script>" + SCRIPT + "</script></body></html>");
    return html.toString();
  }

  private static String field(UriInfo uri, String name) {
    return Objects.requireNonNullElse(uri.getQueryParameters().getFirst(name), "").strip();
  }

  /** With line ends as a browser reads them, since it checks the hash of what it has read. */
  private static String resource(String name) {
    try (InputStream in =
        Objects.requireNonNull(ExplorerPage.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), UTF_8).replace("\r\n", "\n");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String hash(String source) {
    try {
      byte[] digest = MessageDigest.getInstance("SHA-256").digest(source.getBytes(UTF_8));
      return "'sha256-" + Base64.getEncoder().encodeToString(digest) + "'";
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every JDK has SHA-256.", e);
    }
  }
}
