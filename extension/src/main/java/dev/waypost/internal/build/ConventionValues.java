package dev.waypost.internal.build;

import dev.waypost.internal.model.Action;
import dev.waypost.internal.model.Argument;
import dev.waypost.internal.model.Convention;
import dev.waypost.internal.routing.Case;
import dev.waypost.internal.routing.Constraints;
import dev.waypost.internal.routing.Parameter;
import dev.waypost.internal.routing.Template;
import dev.waypost.internal.routing.VersionRule;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What the values of a convention route mean for one controller or action. */
final class ConventionValues {
  private ConventionValues() {}

  /** Whether a route can have this value for a name; the empty value stands for none. */
  static boolean admits(Template template, String name, String value) {
    int index = template.indexOf(name);
    if (index < 0 || template.segmentOf(index) < 0) {
      return Case.same(template.defaults().getOrDefault(name, ""), value);
    }
    Parameter parameter = template.parameters().get(index);
    if (value.isEmpty()) {
      return parameter.optional() || "".equals(parameter.defaultValue());
    }
    // An application's own constraint may change its mind, so it is asked for each request.
    return !parameter.rules().stream().allMatch(rule -> Constraints.builtIn().has(rule.name()))
        || Stream.of(value, Case.fold(value))
            .anyMatch(
                spelling ->
                    template.accepts(index, spelling, new String[template.names().size()], null));
  }

  /**
   * The values after the controller and action that the action does not take. In a template with
   * neither, they are those after the last literal, unless the route names one action and so leaves
   * no doubt.
   */
  static List<Integer> unused(Template template, Action action, Nesting nesting) {
    int after =
        Stream.of(Convention.CONTROLLER, Convention.ACTION)
            .mapToInt(template::indexOf)
            .filter(index -> index >= 0)
            .map(template::segmentOf)
            .max()
            .orElse(-1);
    if (after < 0 && template.indexOf(Convention.ACTION) >= 0) {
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
    nesting
        .levels()
        .forEach(
            level ->
                level.resolvers().stream()
                    .filter(
                        resolver ->
                            action.arguments().stream()
                                .anyMatch(
                                    argument ->
                                        argument.source() == Argument.Source.RESOLVED
                                            && resolver.supplies(argument)))
                    .forEach(resolver -> taken.add(Case.fold(resolver.key()))));
    VersionRule versioning = nesting.versioning();
    if (versioning == null
        ? !nesting.versions().isEmpty()
        : versioning.source() == VersionRule.Source.PATH) {
      taken.add(versioning == null ? "version" : Case.fold(versioning.name()));
    }
    return IntStream.range(0, template.parameters().size())
        .filter(
            index ->
                template.segmentOf(index) > from
                    && !Convention.chooses(template.names().get(index))
                    && !taken.contains(Case.fold(template.names().get(index))))
        .boxed()
        .toList();
  }
}
