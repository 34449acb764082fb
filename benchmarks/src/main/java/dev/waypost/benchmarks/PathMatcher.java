package dev.waypost.benchmarks;

import dev.waypost.routing.RouteMatch;
import dev.waypost.routing.RouteTemplate;
import dev.waypost.routing.Router;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jboss.resteasy.reactive.server.mapping.RequestMapper;
import org.jboss.resteasy.reactive.server.mapping.URITemplate;
import org.jspecify.annotations.Nullable;
import org.springframework.http.server.PathContainer;
import org.springframework.web.util.pattern.PathPattern;
import org.springframework.web.util.pattern.PathPatternParser;

/** A matcher alone: it finds the route for a verb and a raw path, and yields every value. */
interface PathMatcher {
  /** Hands over each value in order, and returns the route, or null if there is none. */
  @Nullable Entry match(Call call, Consumer<@Nullable String> values);

  /** The work of matching these requests, whose routes and values are checked first. */
  default Work work(List<Call> calls) {
    for (Call call : calls) {
      StringBuilder values = new StringBuilder();
      Entry entry = match(call, value -> values.append(' ').append(value));
      call.check(entry == null ? 404 : 200, entry == null ? "" : entry.id() + values.toString());
    }
    return new Work(calls, (call, sink) -> sink.consume(match(call, sink::consume)));
  }

  static PathMatcher waypost(List<Entry> table) {
    Router.Builder<Entry> builder = Router.builder();
    table.forEach(
        entry -> builder.add(entry.verb(), RouteTemplate.parse(entry.template()), 0, entry));
    Router<Entry> router = builder.build();
    return (call, values) -> {
      RouteMatch<Entry> match = router.match(call.verb(), call.path()).orElse(null);
      if (match == null) {
        return null;
      }
      List<String> names = match.target().names();
      for (int i = 0; i < names.size(); i++) {
        values.accept(match.values().get(names.get(i)));
      }
      return match.target();
    };
  }

  /** One mapper for each verb. Its values come by position and are still percent-encoded. */
  static PathMatcher quarkus(List<Entry> table) {
    Map<String, RequestMapper<Entry>> mappers = new HashMap<>();
    byVerb(table)
        .forEach(
            (verb, entries) -> {
              ArrayList<RequestMapper.RequestPath<Entry>> paths = new ArrayList<>();
              for (Entry entry : entries) {
                URITemplate template = new URITemplate(entry.template(), false);
                paths.add(new RequestMapper.RequestPath<>(false, template, entry));
              }
              mappers.put(verb, new RequestMapper<>(paths));
            });
    return (call, values) -> {
      RequestMapper<Entry> mapper = mappers.get(call.verb());
      RequestMapper.RequestMatch<Entry> match = mapper == null ? null : mapper.map(call.path());
      if (match == null) {
        return null;
      }
      for (int i = 0; i < match.value.names().size(); i++) {
        values.accept(match.pathParamValues[i]);
      }
      return match.value;
    };
  }

  /** Parses the path once, and scans the verb's patterns, most specific first, until one fits. */
  static PathMatcher spring(List<Entry> table) {
    record Mapping(PathPattern pattern, Entry entry) {}
    PathPatternParser parser = new PathPatternParser();
    Map<String, List<Mapping>> mappings = new HashMap<>();
    byVerb(table)
        .forEach(
            (verb, entries) ->
                mappings.put(
                    verb,
                    entries.stream()
                        .map(entry -> new Mapping(parser.parse(entry.template()), entry))
                        .sorted(Comparator.comparing(Mapping::pattern))
                        .toList()));
    return (call, values) -> {
      PathContainer path = PathContainer.parsePath(call.path());
      for (Mapping mapping : mappings.getOrDefault(call.verb(), List.of())) {
        PathPattern.PathMatchInfo match =
            mapping.pattern().matches(path) ? mapping.pattern().matchAndExtract(path) : null;
        if (match != null) {
          for (String name : mapping.entry().names()) {
            values.accept(match.getUriVariables().get(name));
          }
          return mapping.entry();
        }
      }
      return null;
    };
  }

  private static Map<String, List<Entry>> byVerb(List<Entry> table) {
    return table.stream().collect(Collectors.groupingBy(Entry::verb));
  }
}
