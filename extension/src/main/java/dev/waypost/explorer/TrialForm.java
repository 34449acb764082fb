package dev.waypost.explorer;

import dev.waypost.Routes;
import dev.waypost.pipeline.Endpoint;
import dev.waypost.pipeline.Identity;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The box for trying a URL: what was typed into it, and the answer. A field not sent is empty. */
record TrialForm(String method, String url, String user, String roles) {
  TrialForm {
    method = method.isEmpty() ? "GET" : method.toUpperCase(Locale.ROOT);
  }

  Optional<Routes.Explanation> ask(Routes routes) {
    return url.isEmpty() ? Optional.empty() : Optional.of(routes.explain(method, url, caller()));
  }

  private @Nullable Identity caller() {
    String[] names =
        Stream.of(roles.split(","))
            .map(String::strip)
            .filter(role -> !role.isEmpty())
            .toArray(String[]::new);
    return user.isEmpty() && names.length == 0
        ? null
        : Identity.of(user.isEmpty() ? "someone" : user, names);
  }

  void render(HtmlBuilder html, List<Endpoint> endpoints, Optional<Routes.Explanation> answer) {
    Set<String> verbs =
        new LinkedHashSet<>(
            List.of("GET", "POST", "PUT", "PATCH", "DELETE", "HEAD", "OPTIONS", method));
    endpoints.forEach(endpoint -> verbs.addAll(endpoint.httpMethods()));
    html.add(
        "<section aria-label='Try a URL'><form id='try'><label>Method<select id='method' name='method'>");
    verbs.forEach(
        verb ->
            html.add(
                verb.equals(method) ? "<option selected>$</option>" : "<option>$</option>", verb));
    html.add(
        """
        </select></label>
        <label class="wide">URL to try
        <input id="url" name="url" value="$" placeholder="/orders/5?expand=lines" spellcheck="false" autocapitalize="off" autofocus></label>
        <label>As user<input name="user" value="$" placeholder="nobody" spellcheck="false" autocapitalize="off"></label>
        <label>With roles<input name="roles" value="$" placeholder="one, another" spellcheck="false" autocapitalize="off"></label>
        <button>Explain</button></form>
        """,
        url,
        user,
        roles);
    answer.ifPresent(explanation -> render(html, explanation));
    html.add("</section>");
  }

  private static void render(HtmlBuilder html, Routes.Explanation answer) {
    html.add(
        "<div id='answer' role='status'><p><b class='$'>$</b> ",
        answer.status() < 400 ? "passed" : "refused",
        answer.status());
    prose(html, answer.reason());
    html.add("</p><dl>");
    answer
        .endpoint()
        .ifPresent(
            endpoint -> {
              html.add("<dt>Endpoint</dt><dd>");
              route(html, endpoint);
              html.add(answer.routeValues().isEmpty() ? "</dd>" : "</dd><dt>Values</dt><dd>");
              answer
                  .routeValues()
                  .forEach(
                      (name, value) -> html.add("<code class='chip'>$ = $</code> ", name, value));
              html.add(answer.routeValues().isEmpty() ? "" : "</dd>");
              html.add("<dt>Guard</dt><dd>$</dd>", endpoint.guard());
              if (!endpoint.middleware().isEmpty()) {
                html.add("<dt>Middleware</dt><dd>$</dd>", RouteTree.chain(endpoint.middleware()));
              }
            });
    html.add(answer.nearMisses().isEmpty() ? "" : "<dt>Near misses</dt>");
    for (Routes.NearMiss miss : answer.nearMisses()) {
      html.add("<dd>");
      route(html, miss.endpoint());
      html.add(" <span class='why'>");
      prose(html, miss.reason());
      html.add("</span></dd>");
    }
    html.add("</dl></div>");
  }

  private static void route(HtmlBuilder html, Endpoint endpoint) {
    html.add(
        "<code>$ $</code> <span class='dim'>$</span>",
        RouteTree.verbs(endpoint),
        endpoint.pattern(),
        RouteTree.handler(endpoint));
  }

  /**
   * Reasons mark names with backticks. If a value has upset their pairing, they stay as they are.
   */
  private static void prose(HtmlBuilder html, String text) {
    String[] pieces = text.split("`", -1);
    if (pieces.length % 2 == 0) {
      html.add("$", text);
      return;
    }
    for (int i = 0; i < pieces.length; i++) {
      html.add(i % 2 == 0 ? "$" : "<code class='chip'>$</code>", pieces[i]);
    }
  }
}
