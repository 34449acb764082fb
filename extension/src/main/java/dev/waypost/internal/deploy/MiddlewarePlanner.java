package dev.waypost.internal.deploy;

import dev.waypost.internal.declaration.ComponentFactory;
import dev.waypost.internal.declaration.DeploymentErrors;
import dev.waypost.internal.endpoint.MiddlewareRegistration;
import dev.waypost.internal.endpoint.RouteEndpoint;
import dev.waypost.internal.pipeline.DefaultExchange;
import dev.waypost.internal.request.RouteRequest;
import dev.waypost.internal.template.ConstraintRegistry;
import dev.waypost.internal.template.HostTemplate;
import dev.waypost.internal.template.ParsedTemplate;
import dev.waypost.internal.template.RouteTrie;
import dev.waypost.internal.template.TemplateSyntaxException;
import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Placement;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns uses of middleware into steps, in the order that {@link Placement} asks for. */
record MiddlewarePlanner(
    ComponentFactory container, ConstraintRegistry constraints, DeploymentErrors mistakes) {

  List<MiddlewareRegistration> plan(List<MiddlewareUse> usages, Object place) {
    List<MiddlewareRegistration> steps = new ArrayList<>();
    MiddlewareUse previous = null;
    for (MiddlewareUse usage : ordered(usages, place)) {
      if (usage.beforeResolvers() && previous != null && !previous.beforeResolvers()) {
        mistakes.add(
            place,
            previous.middleware().name()
                + " runs after the resolvers, and so cannot come before "
                + usage.middleware().name()
                + ".",
            "Give both @Placement(beforeResolvers = true), or remove the order between them.");
      }
      previous = usage;
      String name =
          usage.middleware().name()
              + (usage.prefix() != null
                  ? " under " + Objects.toString(usage.host(), "") + "/" + usage.prefix()
                  : usage.condition() != null ? " if its condition holds" : "");
      container
          .get(usage.middleware(), place, mistakes)
          .ifPresent(
              middleware ->
                  steps.add(
                      new MiddlewareRegistration(
                          name,
                          middleware,
                          branch(usage),
                          usage.prefix(),
                          usage.beforeResolvers())));
    }
    return List.copyOf(steps);
  }

  /** Keeps the declared order, except that what must come earlier is moved up. */
  private List<MiddlewareUse> ordered(List<MiddlewareUse> declared, Object place) {
    List<MiddlewareUse> usages =
        declared.stream().sorted(Comparator.comparing(MiddlewarePlanner::tier)).toList();
    List<MiddlewareUse> done = new ArrayList<>();
    boolean[] placed = new boolean[usages.size()];
    for (int i = 0; i < usages.size(); i++) {
      visit(i, usages, placed, new ArrayList<>(), done, place);
    }
    return done;
  }

  /** Innermost parts go last, followed only by those that ask to come after one of them. */
  private static int tier(MiddlewareUse usage) {
    Placement placement = usage.placement().orElse(null);
    if (placement == null) {
      return 0;
    }
    if (placement.beforeResolvers()) {
      return -1;
    }
    if (Stream.of(placement.after())
        .map(type -> type.getAnnotation(Placement.class))
        .anyMatch(other -> other != null && other.innermost())) {
      return 2;
    }
    return placement.innermost() ? 1 : 0;
  }

  private void visit(
      int index,
      List<MiddlewareUse> usages,
      boolean[] placed,
      List<Integer> trail,
      List<MiddlewareUse> done,
      Object place) {
    if (trail.contains(index)) {
      String cycle =
          Stream.concat(trail.stream().skip(trail.indexOf(index)), Stream.of(index))
              .map(i -> usages.get(i).middleware().name())
              .collect(Collectors.joining(" after "));
      mistakes.add(
          place,
          "Middleware cannot be put in order: " + cycle + ".",
          "Remove one of these from its @Placement.");
      return;
    }
    if (placed[index]) {
      return;
    }
    trail.add(index);
    for (int other = 0; other < usages.size(); other++) {
      if (other != index && precedes(usages.get(other), usages.get(index))) {
        visit(other, usages, placed, trail, done, place);
      }
    }
    trail.remove(trail.size() - 1);
    placed[index] = true;
    done.add(usages.get(index));
  }

  /** Of two like parts that run before routing, such as CORS policies, the wider is the outer. */
  private static boolean encloses(MiddlewareUse outer, MiddlewareUse inner) {
    String wide = Objects.requireNonNullElse(outer.prefix(), "");
    String narrow = Objects.requireNonNullElse(inner.prefix(), "");
    return outer.middleware().type() == inner.middleware().type()
        && outer.placement().filter(Placement::beforeRouting).isPresent()
        && outer.condition() == null
        && (wide.equals(narrow)
            ? outer.host() == null && inner.host() != null
            : wide.isEmpty() || narrow.startsWith(wide + "/"));
  }

  private static boolean precedes(MiddlewareUse first, MiddlewareUse second) {
    return encloses(first, second)
        || first.placement().stream()
            .flatMap(placement -> Stream.of(placement.before()))
            .anyMatch(type -> type.isAssignableFrom(second.middleware().type()))
        || second.placement().stream()
            .flatMap(placement -> Stream.of(placement.after()))
            .anyMatch(type -> type.isAssignableFrom(first.middleware().type()));
  }

  private @Nullable Predicate<Exchange> branch(MiddlewareUse usage) {
    String prefix = usage.prefix();
    if (prefix == null || usage.condition() != null) {
      return usage.condition();
    }
    try {
      ParsedTemplate.parse(
          prefix, Map.of(), constraints); // So that a caret points into the user's own text.
      String host = usage.host();
      ParsedTemplate under =
          ParsedTemplate.parse(
              GroupRecorder.join(prefix, "{**" + RouteEndpoint.TAIL + "}"),
              Map.of(),
              constraints,
              host == null ? null : HostTemplate.parse(host, constraints));
      RouteTrie<ParsedTemplate> outline =
          RouteTrie.of(List.of(new RouteTrie.RankedRoute<>(under, 0, under)));
      return exchange -> {
        RouteRequest request = ((DefaultExchange) exchange).routing().routeRequest();
        // A plain resource may still serve a path that we cannot read, so it must not slip past.
        return request.path().fault() == null
            ? under.match(request.path(), request) != null
            : !outline.candidates(request.path()).isEmpty()
                && ((DefaultExchange) exchange).routing().leftToJersey();
      };
    } catch (TemplateSyntaxException fault) {
      mistakes.add(DeploymentErrors.SETUP, fault);
      return null;
    }
  }
}
