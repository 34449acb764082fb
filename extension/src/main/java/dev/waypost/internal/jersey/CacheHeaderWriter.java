package dev.waypost.internal.jersey;

import dev.waypost.internal.endpoint.ActionCondition;
import dev.waypost.internal.endpoint.RouteEndpoint;
import dev.waypost.internal.endpoint.VersionPolicy;
import dev.waypost.internal.matching.RoutingResult;
import dev.waypost.internal.pipeline.DefaultExchange;
import dev.waypost.internal.support.CacheHints;
import dev.waypost.internal.support.OptionalLibraries;
import dev.waypost.internal.template.CaseFolding;
import jakarta.ws.rs.container.ContainerResponseContext;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.MediaType;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Tells caches what an answer was chosen by, and not to guess how long it stays true. */
record CacheHeaderWriter(
    JerseyHost host, DefaultExchange exchange, ContainerResponseContext response) {
  private static final Pattern FRESHNESS =
      Pattern.compile("(?i)(^|,)\\s*(max-age=|s-maxage=|(no-cache|no-store|immutable)\\s*(,|$))");

  /** Runs before middleware unwinds, so that tags and the output cache take the choice in. */
  void describeChoice() {
    for (String name : exchange.routing().decidingHeaders()) {
      exchange.responseHeaders().add(HttpHeaders.VARY, name);
    }
    RoutingResult.Match match = exchange.routing().match();
    if (match == null) {
      return;
    }
    RouteEndpoint endpoint = match.endpoint();
    if (isNegotiated(endpoint.target().produces(), response.getEntity())) {
      response.getHeaders().add(HttpHeaders.VARY, HttpHeaders.ACCEPT);
    }
    VersionPolicy versioning = endpoint.versioning();
    String variant = versioning == null || versioning.inUrl() ? "" : match.version();
    for (ActionCondition condition : endpoint.target().conditions()) {
      variant = condition.inUrl() ? variant : variant + "," + condition.text();
    }
    if (!variant.isEmpty()) {
      exchange.put(CacheHints.VARIANT, variant);
    }
  }

  /** Where a method leaves the type open, text and bytes are still the same for every client. */
  private static boolean isNegotiated(List<MediaType> types, @Nullable Object entity) {
    return types.size() > 1
        || ((types.isEmpty() || types.get(0).isWildcardSubtype())
            && entity != null
            && !(entity instanceof String || entity instanceof byte[]));
  }

  /** Runs when the application has had its last word. */
  void finish() {
    if (response.getHeaders().containsKey(HttpHeaders.VARY)) {
      joinVary();
    }
    if (response.getStatus() < 400 && exchange.get(CacheHints.VALIDATOR_ADDED).isPresent()) {
      List<String> directives = new ArrayList<>(stated(HttpHeaders.CACHE_CONTROL));
      if (exchange.isPrivate() && !response.getHeaders().containsKey(HttpHeaders.CACHE_CONTROL)) {
        // Ours, from the servlet response. It is added last, or the output cache would obey it.
        directives.remove("private");
      }
      if (stated(HttpHeaders.EXPIRES).isEmpty()
          && !FRESHNESS.matcher(String.join(",", directives)).find()) {
        directives.add("no-cache");
        response.getHeaders().putSingle(HttpHeaders.CACHE_CONTROL, String.join(", ", directives));
        exchange.put(CacheHints.NO_CACHE_ADDED, true);
      }
    }
  }

  /**
   * Writes one line, since nginx before 1.23 obeys only the last. It takes in a servlet filter's
   * names, which Jersey would overwrite.
   */
  private void joinVary() {
    List<String> lines = new ArrayList<>(servletValues(HttpHeaders.VARY));
    lines.add(response.getHeaderString(HttpHeaders.VARY));
    Map<String, String> names = new LinkedHashMap<>();
    for (String name : String.join(",", lines).split(",", -1)) {
      if (!name.isBlank()) {
        names.putIfAbsent(CaseFolding.fold(name.strip()), name.strip());
      }
    }
    response
        .getHeaders()
        .putSingle(
            HttpHeaders.VARY, names.containsKey("*") ? "*" : String.join(", ", names.values()));
  }

  private List<String> stated(String header) {
    String own = response.getHeaderString(header);
    return own != null ? List.of(own) : servletValues(header);
  }

  /** What a servlet filter or the method has said past JAX-RS. */
  private List<String> servletValues(String header) {
    return OptionalLibraries.SERVLET_API
        ? ServletObjectFinder.headers(host.injection(), header)
        : List.of();
  }
}
