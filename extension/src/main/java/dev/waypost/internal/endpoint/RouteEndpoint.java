package dev.waypost.internal.endpoint;

import dev.waypost.internal.template.CaseFolding;
import dev.waypost.internal.template.LiteralPart;
import dev.waypost.internal.template.ParameterPart;
import dev.waypost.internal.template.ParsedTemplate;
import dev.waypost.internal.template.TemplatePart;
import dev.waypost.internal.template.TemplateSegment;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** An action together with one attribute or convention route that reaches it. */
public final class RouteEndpoint extends AbstractEndpoint implements RouteTarget {
  /** The name of the catch-all that stands for what a locator's sub-resource will match. */
  public static final String TAIL = "subResourcePath";

  /**
   * Where an endpoint hangs.
   *
   * @param name empty for a route that has none
   * @param spellings for a convention route, the area, controller and action as a URL should have
   *     them
   * @param unused the indexes of path values that the action must use and does not
   * @param resolved the names that a resolver is keyed on under any route of the same method
   */
  public record Place(
      ParsedTemplate template,
      long order,
      String name,
      boolean convention,
      Map<String, String> spellings,
      List<Integer> unused,
      List<String> resolved,
      LocatorPath locatorPath) {

    public Place(
        ParsedTemplate template,
        long order,
        String name,
        boolean convention,
        Map<String, String> spellings,
        List<Integer> unused,
        List<String> resolved) {
      this(template, order, name, convention, spellings, unused, resolved, LocatorPath.NONE);
    }
  }

  private final ActionMethod action;
  private final Place place;
  private final Set<String> verbs;

  private final @Nullable VersionPolicy versioning;
  private final List<MethodArgument> inUrl;
  private final List<MethodArgument> required;
  private final boolean unconditional;

  public RouteEndpoint(
      ActionMethod action,
      Place place,
      Set<String> verbs,
      EndpointPipeline plan,
      List<MiddlewareRegistration> global,
      @Nullable VersionPolicy versioning) {
    super(action.member(), plan, global);
    this.action = action;
    this.place = place;
    this.verbs = verbs;

    this.versioning = versioning;
    this.inUrl = inUrl(action, place.convention() ? plan.resolvers() : List.of());
    this.required =
        inUrl.stream().filter(argument -> requires(argument) && !alwaysInPath(argument)).toList();
    this.unconditional =
        versioning == null
            && required.isEmpty()
            && place.unused().isEmpty()
            && action.conditions().isEmpty();
  }

  /** Among overloads, one that takes what a resolver loads takes that resolver's route value. */
  private static List<MethodArgument> inUrl(ActionMethod action, List<ResolverMethod> resolvers) {
    List<MethodArgument> all = new ArrayList<>();
    action.arguments().stream().filter(MethodArgument::inUrl).forEach(all::add);
    for (MethodArgument argument : action.arguments()) {
      for (ResolverMethod resolver : resolvers) {
        if (argument.source() == MethodArgument.Source.RESOLVED
            && resolver.supplies(argument)
            && all.stream().noneMatch(taken -> CaseFolding.same(taken.key(), resolver.key()))) {
          all.add(resolver.keyAs(argument.shape() == MethodArgument.Shape.OPTIONAL));
        }
      }
    }
    return List.copyOf(all);
  }

  private boolean alwaysInPath(MethodArgument argument) {
    int index = route().indexOf(argument.key());
    return index >= 0
        && !isChosenBy(argument.key())
        && index < route().parameters().size()
        && !route().parameters().get(index).optional()
        && !route().parameters().get(index).catchAll()
        && route().parameters().get(index).defaultValue() == null;
  }

  public ActionMethod target() {
    return action;
  }

  public Place place() {
    return place;
  }

  public LocatorPath locatorPath() {
    return place.locatorPath();
  }

  /** The template that is matched; convention endpoints share their route's. */
  public ParsedTemplate route() {
    return place.template();
  }

  /** Null for an unversioned endpoint. */
  public @Nullable VersionPolicy versioning() {
    return versioning;
  }

  /** The arguments that are text in the URL. */
  public List<MethodArgument> inUrl() {
    return inUrl;
  }

  /** The arguments that a request could lack and must not. */
  public List<MethodArgument> required() {
    return required;
  }

  /** Whether path, verb and media types alone decide that a request is for it. */
  public boolean unconditional() {
    return unconditional;
  }

  public boolean serves(String verb) {
    return verbs.contains(verb)
        || verbs.isEmpty()
        || (verb.equals("HEAD") && verbs.contains("GET"));
  }

  @Override
  public boolean isChosenBy(String name) {
    return place.convention() && ConventionTarget.chooses(name);
  }

  /** Whether a form's field may give an argument its value, directly or as a route value. */
  public boolean takesFromForm(String name) {
    return action.arguments().stream()
        .flatMap(MethodArgument::flattened)
        .anyMatch(
            argument ->
                argument.has(MethodArgument.BindingOption.IN_FORM)
                    && CaseFolding.same(argument.key(), name));
  }

  /** Whether a link must hold the value. One that is a form's target need not hold its fields. */
  public boolean requiresInUrl(MethodArgument argument) {
    return argument.inUrl()
        && !argument.has(MethodArgument.BindingOption.INJECTED)
        && requires(argument)
        && (routeOnly(argument.key())
            ? required.contains(argument)
            : !argument.has(MethodArgument.BindingOption.IN_FORM));
  }

  @Override
  public boolean routeOnly(String name) {
    return (route().indexOf(name) >= 0 && !isChosenBy(name))
        || super.routeOnly(name)
        || CaseFolding.indexOf(place.resolved(), name) >= 0;
  }

  /**
   * An attribute route that marks a value optional hands its absence on, if the type can say it.
   */
  @Override
  public boolean requires(MethodArgument argument) {
    if (argument.optional() || argument.source() == MethodArgument.Source.QUERY) {
      return false;
    }
    return place.convention()
        || (argument.source() == MethodArgument.Source.NAMED
            && (argument.rawType().isPrimitive() || route().indexOf(argument.key()) < 0));
  }

  @Override
  public Set<String> httpMethods() {
    return verbs;
  }

  /** The route's segments, less a locator's tail. */
  public List<TemplateSegment> segments() {
    List<TemplateSegment> all = route().segments();
    return action.locator() ? all.subList(0, all.size() - 1) : all;
  }

  /**
   * The segments that a path to this endpoint can have. A convention route may have more: optional
   * values that this action does not take.
   */
  public List<TemplateSegment> served() {
    List<TemplateSegment> served = new ArrayList<>(segments());
    for (int index : place.unused()) {
      int at = route().segmentOf(index);
      if (at >= route().required()) {
        return served.subList(0, at);
      }
      if (route().parameters().get(index).optional()) {
        served.set(at, served.get(at).withoutOptionalEnd());
      }
    }
    return served;
  }

  /**
   * False for an action whose convention route always has a value that it does not take, or never
   * has one that it needs. Such an endpoint serves only to explain a miss.
   */
  public boolean reachable() {
    if (!place.convention()) {
      return true;
    }
    List<TemplatePart> parts =
        served().stream().flatMap(segment -> segment.parts().stream()).toList();
    return place.unused().stream().map(route().parameters()::get).noneMatch(parts::contains)
        && required.stream()
            .filter(argument -> route().indexOf(argument.key()) < 0)
            .noneMatch(
                argument ->
                    argument.source() == MethodArgument.Source.PATH || routeOnly(argument.key()));
  }

  private boolean mayLack(ParameterPart parameter) {
    return parameter.optional()
        && !(place.convention()
            && required.stream()
                .anyMatch(argument -> CaseFolding.same(argument.key(), parameter.name())));
  }

  @Override
  public String template() {
    return print(served(), literal -> literal, parameter -> "{" + parameter.name() + "}");
  }

  @Override
  public String pattern() {
    return Objects.toString(route().host(), "")
        + print(
            served(),
            literal -> literal,
            parameter ->
                "{"
                    + (parameter.catchAll() ? (parameter.keepsSlashes() ? "**" : "*") : "")
                    + parameter.name()
                    + parameter.rules().stream()
                        .map(rule -> ":" + rule)
                        .collect(Collectors.joining())
                    + (mayLack(parameter) ? "?" : "")
                    + (parameter.defaultValue() == null ? "" : "=" + parameter.defaultValue())
                    + "}");
  }

  /**
   * The path with its area, controller and action filled in. Segments that come out empty are
   * dropped.
   */
  public String print(UnaryOperator<String> literal, Function<ParameterPart, String> format) {
    return print(segments(), literal, format);
  }

  /** The same for some of the route's segments. */
  public String print(
      List<TemplateSegment> segments,
      UnaryOperator<String> literal,
      Function<ParameterPart, String> format) {
    StringJoiner path = new StringJoiner("/", "/", "");
    for (TemplateSegment segment : segments) {
      StringBuilder text = new StringBuilder();
      for (TemplatePart part : segment.parts()) {
        if (part instanceof ParameterPart parameter) {
          String fixed = place.spellings().get(CaseFolding.fold(parameter.name()));
          text.append(fixed == null ? format.apply(parameter) : literal.apply(fixed));
        } else {
          text.append(literal.apply(((LiteralPart) part).text()));
        }
      }
      if (!text.isEmpty()) {
        path.add(text);
      }
    }
    return path.toString();
  }

  @Override
  public Optional<String> name() {
    return place.name().isEmpty() ? Optional.empty() : Optional.of(place.name());
  }

  @Override
  public String controller() {
    return action.controller();
  }

  @Override
  public String action() {
    return action.name();
  }

  @Override
  public List<String> versions() {
    return versioning == null ? List.of() : versioning.versions();
  }
}
