package dev.waypost.internal.match;

import dev.waypost.LetterCase;
import dev.waypost.internal.binding.Binder;
import dev.waypost.internal.model.Convention;
import dev.waypost.internal.model.Destination;
import dev.waypost.internal.model.PlainRoute;
import dev.waypost.internal.model.RouteEndpoint;
import dev.waypost.internal.model.Table;
import dev.waypost.internal.routing.BadPath;
import dev.waypost.internal.routing.RequestPath;
import dev.waypost.internal.routing.Template;
import dev.waypost.internal.routing.Trie;
import dev.waypost.pipeline.Endpoint;
import dev.waypost.pipeline.Problem;
import jakarta.ws.rs.core.HttpHeaders;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** One walk through the routes that could match a request, best first. */
public final class Search {
  public static final Problem NO_ROUTE = Problem.of(404, "No route matches this request.");

  private static final Outcome PLAIN = new Outcome.Plain();
  private static final Outcome NOT_FOUND = new Outcome.Refusal(NO_ROUTE);

  private final Table table;
  private final RouteRequest request;
  private final Sieve sieve;

  private Search(
      Table table,
      RouteRequest request,
      @Nullable RouteEndpoint linked,
      @Nullable BiConsumer<Endpoint, String> trace) {
    this.table = table;
    this.request = request;
    this.sieve = new Sieve(request, table.settings().letterCase(), linked, trace);
  }

  /** Routes a request. A constraint or condition that fails throws its 500. */
  public static Outcome route(Table table, RouteRequest request) {
    return new Search(table, request, null, null).run();
  }

  /** Routes a request, and reports each endpoint that was passed over with the reason. */
  public static Outcome trace(
      Table table, RouteRequest request, BiConsumer<Endpoint, String> trace) {
    return new Search(table, request, null, trace).run();
  }

  /** Routes a link to an endpoint, as if it were followed with whatever headers that one needs. */
  static Outcome follow(Table table, RouteRequest request, RouteEndpoint linked) {
    return new Search(table, request, linked, null).run();
  }

  private Outcome run() {
    RequestPath path = request.path();
    List<Trie.Candidate<PlainRoute>> outlines = table.plain().candidates(path);
    String fault = path.fault();
    if (fault != null) {
      return table.endpoints().isEmpty() || !new PlainMatches(outlines, path).isEmpty()
          ? PLAIN
          : new Outcome.Refusal(Problem.of(path.faultStatus(), fault));
    }
    List<Trie.Candidate<Destination>> candidates = table.routes().candidates(path);
    if (candidates.isEmpty()) {
      return outlines.isEmpty() && !table.endpoints().isEmpty() ? NOT_FOUND : PLAIN;
    }
    try {
      Outcome outcome =
          walk(candidates, outlines.isEmpty() ? null : new PlainMatches(outlines, path));
      return outcome instanceof Outcome.Match match ? spelled(match) : outcome;
    } catch (BadPath e) {
      return new Outcome.Refusal(Problem.of(400, String.valueOf(e.getMessage())));
    }
  }

  private Outcome walk(List<Trie.Candidate<Destination>> candidates, @Nullable PlainMatches plain) {
    Template plainRank = plain == null ? null : plain.bestRank(request.method());
    for (int i = 0; i < candidates.size(); i++) {
      Trie.Candidate<Destination> candidate = candidates.get(i);
      int wrongVerbsBefore = sieve.wrongVerbCount();
      if (plainRank != null && !outranks(candidate, plainRank)) {
        break;
      }
      consider(candidate, false);
      if (i + 1 == candidates.size() || candidates.get(i + 1).tier() != candidate.tier()) {
        Outcome best = sieve.closeTier(wrongVerbsBefore);
        if (best != null) {
          return sieve.unlessClaimed(
              best, candidate.template(), candidate.target() instanceof Convention);
        }
      }
    }
    if (plainRank != null) {
      return sieve.unlessClaimed(PLAIN, plainRank, false);
    }
    Outcome verdict = sieve.verdict();
    if (verdict != null) {
      return verdict;
    }
    candidates.forEach(candidate -> consider(candidate, true));
    return noneServes(plain);
  }

  private static boolean outranks(Trie.Candidate<Destination> ours, Template plain) {
    return ours.order() < 0
        || (ours.order() == 0 && Template.compareRank(ours.template(), plain) < 0);
  }

  /** Attribute routes of other verbs wait for the last pass, as their constraints may be costly. */
  private void consider(Trie.Candidate<Destination> candidate, boolean lastPass) {
    if (candidate.target() instanceof RouteEndpoint endpoint) {
      if (endpoint.serves(request.method()) != lastPass) {
        @Nullable String[] values = candidate.template().bind(request.path(), request);
        if (values != null) {
          offer(endpoint, values, standIn(candidate.template(), values));
        } else if (sieve.traces()) {
          traceRefused(candidate.template(), List.of(endpoint));
        }
      }
    } else if (!lastPass) {
      Convention convention = (Convention) candidate.target();
      @Nullable String[] values = candidate.template().bind(request.path(), request);
      List<RouteEndpoint> overloads = values == null ? List.of() : convention.endpoints(values);
      if (values != null) {
        String refused = overloads.isEmpty() ? null : standIn(candidate.template(), values);
        for (RouteEndpoint endpoint : overloads) {
          offer(endpoint, values, refused);
        }
      } else if (sieve.traces()) {
        @Nullable String[] refused = candidate.template().unchecked(request.path());
        traceRefused(
            candidate.template(), refused == null ? List.of() : convention.endpoints(refused));
      }
    }
  }

  private void offer(RouteEndpoint endpoint, @Nullable String[] values, @Nullable String refused) {
    if (refused == null) {
      sieve.offer(endpoint, values);
    } else {
      sieve.refuse(endpoint, values, refused);
    }
  }

  /** Fills absent optional values from the query. Returns the name of one that is refused. */
  private @Nullable String standIn(Template template, @Nullable String[] values) {
    if (request.query().isEmpty()) {
      return null;
    }
    for (int i = 0; i < template.parameters().size(); i++) {
      String name = template.names().get(i);
      if (values[i] == null
          && template.parameters().get(i).optional()
          && !Convention.chooses(name)) {
        List<String> given =
            request.query(name).stream().filter(value -> !value.isEmpty()).toList();
        if (given.size() > 1) {
          throw Binder.repeated(name);
        }
        if (!given.isEmpty()) {
          if (!template.accepts(i, given.get(0), values, request)) {
            return name;
          }
          values[i] = fitForPath(name, given.get(0));
        }
      }
    }
    return null;
  }

  /** Code that takes a route value may count on what a path cannot hold. */
  private static String fitForPath(String name, String value) {
    String fault = RequestPath.of("/" + URLEncoder.encode(value, StandardCharsets.UTF_8)).fault();
    if (fault != null) {
      throw Binder.invalidValue(name, "must be short enough for a path, with no dot segment or NUL")
          .toException();
    }
    return value;
  }

  private Outcome noneServes(@Nullable PlainMatches plain) {
    Set<String> allowed = new TreeSet<>();
    if (plain != null) {
      plain.endpoints().forEach(endpoint -> allowed.addAll(endpoint.httpMethods()));
    }
    if (!allowed.addAll(sieve.otherVerbs())) {
      return plain == null ? NOT_FOUND : PLAIN;
    }
    if (allowed.contains("GET")) {
      allowed.add("HEAD");
    }
    allowed.add("OPTIONS");
    String allow = String.join(", ", allowed);
    return request.method().equals("OPTIONS")
        ? new Outcome.Options(allow)
        : new Outcome.Refusal(
            Problem.of(405, "This URL allows " + allow + ".").header(HttpHeaders.ALLOW, allow));
  }

  private Outcome spelled(Outcome.Match match) {
    if (table.settings().letterCase() != LetterCase.REDIRECT) {
      return match;
    }
    String canonical = Spellings.canonical(match);
    String sent = match.path().raw();
    return canonical.equals(sent) || sent.isEmpty() ? match : new Outcome.Respell(match, canonical);
  }

  private void traceRefused(Template template, List<RouteEndpoint> endpoints) {
    String reason = template.whyNot(request.path(), request);
    if (reason != null) {
      endpoints.forEach(endpoint -> sieve.miss(endpoint, reason));
    }
  }
}
