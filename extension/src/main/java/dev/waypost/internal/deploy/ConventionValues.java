package dev.waypost.internal.deploy;

import dev.waypost.internal.endpoint.ActionMethod;
import dev.waypost.internal.endpoint.ConventionTarget;
import dev.waypost.internal.endpoint.MethodArgument;
import dev.waypost.internal.template.CaseFolding;
import dev.waypost.internal.template.ConstraintRegistry;
import dev.waypost.internal.template.ParameterPart;
import dev.waypost.internal.template.ParsedTemplate;
import dev.waypost.internal.versioning.VersionReader;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What the values of a convention route mean for one controller or action. */
final class ConventionValues {
  private ConventionValues() {}

  /**
   * Whether a route can have this value for a name; the empty value stands for none. A constraint
   * may want it in the letter case of its Java name.
   */
  static boolean admits(ParsedTemplate template, String name, String value, String... javaNames) {
    int index = template.indexOf(name);
    if (index < 0 || template.segmentOf(index) < 0) {
      return CaseFolding.same(template.defaults().getOrDefault(name, ""), value);
    }
    ParameterPart parameter = template.parameters().get(index);
    if (value.isEmpty()) {
      return parameter.optional() || "".equals(parameter.defaultValue());
    }
    // An application's own constraint may change its mind, so it is asked for each request.
    return !parameter.rules().stream()
            .allMatch(rule -> ConstraintRegistry.builtIn().has(rule.name()))
        || Stream.concat(Stream.of(value, CaseFolding.fold(value)), Stream.of(javaNames))
            .filter(spelling -> CaseFolding.same(spelling, value))
            .anyMatch(
                spelling ->
                    template.accepts(index, spelling, new String[template.names().size()], null));
  }

  /**
   * The values after the controller and action that the action does not take. In a template with
   * neither, they are those after the last literal, unless the route names one action and so leaves
   * no doubt.
   */
  static List<Integer> unused(ParsedTemplate template, ActionMethod action, ScopeChain scopeChain) {
    int after =
        Stream.of(ConventionTarget.CONTROLLER, ConventionTarget.ACTION)
            .mapToInt(template::indexOf)
            .filter(index -> index >= 0)
            .map(template::segmentOf)
            .max()
            .orElse(-1);
    if (after < 0 && template.indexOf(ConventionTarget.ACTION) >= 0) {
      return List.of();
    }
    int from =
        after >= 0
            ? after
            : IntStream.range(0, template.segments().size())
                .filter(i -> template.segments().get(i).literal() != null)
                .max()
                .orElse(-1);
    Set<String> taken = new HashSet<>(action.routeNames());
    scopeChain
        .levels()
        .forEach(
            level ->
                level.resolvers().stream()
                    .filter(
                        resolver ->
                            action.arguments().stream()
                                .anyMatch(
                                    argument ->
                                        argument.source() == MethodArgument.Source.RESOLVED
                                            && resolver.supplies(argument)))
                    .forEach(resolver -> taken.add(CaseFolding.fold(resolver.key()))));
    VersionReader.routeValue(scopeChain.versioning(), scopeChain.versions())
        .map(CaseFolding::fold)
        .ifPresent(taken::add);
    return IntStream.range(0, template.parameters().size())
        .filter(
            index ->
                template.segmentOf(index) > from
                    && !ConventionTarget.chooses(template.names().get(index))
                    && !taken.contains(CaseFolding.fold(template.names().get(index))))
        .boxed()
        .toList();
  }
}
