package dev.waypost.internal.binding;

import dev.waypost.internal.endpoint.AbstractEndpoint;
import dev.waypost.internal.endpoint.LocatorPath;
import dev.waypost.internal.endpoint.MethodArgument;
import dev.waypost.internal.endpoint.MethodArgument.BindingOption;
import dev.waypost.internal.endpoint.MethodArgument.Source;
import dev.waypost.internal.endpoint.RouteEndpoint;
import dev.waypost.internal.endpoint.ScopePosition;
import dev.waypost.internal.endpoint.ValueConverter;
import dev.waypost.internal.request.QueryString;
import dev.waypost.internal.template.CaseFolding;
import dev.waypost.internal.template.PercentEncoding;
import dev.waypost.pipeline.Problem;
import jakarta.ws.rs.WebApplicationException;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Gives arguments their values from one request. Whatever the source, a value is first a list of
 * texts, which one set of rules then converts.
 *
 * @param templates the values of each template on the way, as {@link ScopePosition#distance} counts
 *     them; empty if the route is all one
 */
public record ArgumentBinder(
    AbstractEndpoint endpoint,
    Map<String, String> route,
    QueryString query,
    List<Map<String, String>> templates) {
  public ArgumentBinder(AbstractEndpoint endpoint, Map<String, String> route, QueryString query) {
    this(
        endpoint,
        route,
        query,
        endpoint instanceof RouteEndpoint ours ? ours.locatorPath().split(route) : List.of());
  }

  /** With the route values of the level that declared a policy or resolver. */
  public ArgumentBinder at(ScopePosition position) {
    return templates.isEmpty()
        ? this
        : new ArgumentBinder(
            endpoint, new ScopedRouteValues(templates, position), query, templates);
  }

  /** Which of the templates a name has its value from. */
  public int source(String name) {
    return route instanceof ScopedRouteValues values ? values.source(name) : 0;
  }

  /** Whether two templates on the way have a value of one name. */
  public boolean repeatsAName() {
    Set<String> seen = new HashSet<>();
    return !templates.stream()
        .flatMap(template -> template.keySet().stream())
        .allMatch(name -> seen.add(CaseFolding.fold(name)));
  }

  /** The texts that the URL holds for an argument. */
  public List<String> texts(MethodArgument argument) {
    return texts(argument, () -> null);
  }

  /** The same, with the request's form if it has one. That is asked for only where it counts. */
  public List<String> texts(MethodArgument argument, Supplier<@Nullable QueryString> form) {
    String key = argument.key();
    if (argument.source() == Source.QUERY) {
      return given(argument, query);
    }
    boolean named = argument.source() == Source.NAMED;
    String value = named && endpoint.isChosenBy(key) ? null : route.get(key);
    if (value != null && !value.isEmpty()) {
      return List.of(argument.has(BindingOption.ENCODED) ? encoded(key, value) : value);
    }
    if (!named || endpoint.routeOnly(key)) {
      return List.of();
    }
    QueryString fields = argument.has(BindingOption.IN_FORM) ? form.get() : null;
    List<String> texts = fields == null ? List.of() : given(argument, fields);
    texts = texts.isEmpty() ? given(argument, query) : texts;
    return fields == null ? texts : orUnchecked(argument, texts);
  }

  private List<String> sent(MethodArgument argument, RequestValues request) {
    if (argument.source() == Source.FIELD) {
      return orUnchecked(argument, given(argument, Objects.requireNonNull(request.form())));
    }
    if (!argument.inUrl()) {
      return present(argument, request.texts(argument));
    }
    List<String> texts = texts(argument, request::form);
    List<String> body = argument.has(BindingOption.IN_BODY) ? request.list(argument) : null;
    if (body != null && !texts.isEmpty()) {
      throw invalid(argument.key(), "must be in the URL or in the body, not in both");
    }
    if (body != null
        && endpoint instanceof RouteEndpoint ours
        && ours.inUrl().stream().filter(other -> other.has(BindingOption.IN_BODY)).count() > 1) {
      throw invalid(argument.key(), "must be in the URL or a form, as there are several lists");
    }
    List<String> taken = body == null ? texts : body;
    if (argument.has(BindingOption.IN_FORM)
        && !taken.equals(texts(argument))
        && !taken.equals(orUnchecked(argument, texts(argument)))
        && isCheckedInUrl(argument.key())) {
      throw invalid(argument.key(), "must be in the URL, and the body must not give another");
    }
    return taken;
  }

  /** Whether a resolver or locator reads the name. It sees no body, and may be what guards it. */
  private boolean isCheckedInUrl(String name) {
    LocatorPath path =
        endpoint instanceof RouteEndpoint ours ? ours.locatorPath() : LocatorPath.NONE;
    return Stream.concat(
            endpoint.plan().resolvers().stream()
                .filter(resolver -> route.get(resolver.key()) != null)
                .flatMap(resolver -> resolver.arguments().stream()),
            path.locators().stream().flatMap(locator -> locator.arguments().stream()))
        .flatMap(MethodArgument::flattened)
        .anyMatch(other -> other.inUrl() && CaseFolding.same(other.key(), name));
  }

  private static List<String> given(MethodArgument argument, QueryString values) {
    return present(argument, lookUp(argument, values));
  }

  /** What a query or a form holds under an argument's name. */
  public static List<String> lookUp(MethodArgument argument, QueryString values) {
    return values.values(
        argument.key(),
        byName(argument),
        argument.shape().many(),
        argument.has(BindingOption.ENCODED));
  }

  private static boolean byName(MethodArgument argument) {
    return argument.source() == Source.NAMED || argument.source() == Source.FIELD;
  }

  /** Drops the empty texts, where those count as absent. */
  private static List<String> present(MethodArgument argument, List<String> texts) {
    boolean emptyIsAbsent =
        (byName(argument) && argument.optional())
            || (argument.source() != Source.NAMED && argument.element() != String.class);
    return emptyIsAbsent && texts.contains("")
        ? texts.stream().filter(text -> !text.isEmpty()).toList()
        : texts;
  }

  /** A browser sends nothing for a checkbox that is not checked. */
  private static List<String> orUnchecked(MethodArgument argument, List<String> texts) {
    List<String> unchecked = List.of("false");
    return texts.isEmpty()
            && argument.rawType() == boolean.class
            && !argument.optional()
            && converts(argument, unchecked)
        ? unchecked
        : texts;
  }

  private String encoded(String name, String value) {
    boolean catchAll =
        endpoint instanceof RouteEndpoint ours
            && ours.route().parameters().stream()
                .anyMatch(part -> part.catchAll() && CaseFolding.same(part.name(), name));
    return PercentEncoding.encode(value, PercentEncoding.LITERAL + (catchAll ? "/" : ""));
  }

  /** Whether the texts would give the argument a value. */
  public static boolean converts(MethodArgument argument, List<String> texts) {
    ValueConverter converter = Objects.requireNonNull(argument.converter());
    return texts.stream().allMatch(text -> converter.parse().apply(text) != null);
  }

  /** The value that the URL gives an argument; throws the 400 that names it if there is none. */
  public @Nullable Object value(MethodArgument argument) {
    return convert(argument, texts(argument));
  }

  /** The same from any source. A body must be a form. */
  public @Nullable Object value(MethodArgument argument, RequestValues request) {
    if (argument.byHost()) {
      return request.supplied(argument, this);
    }
    MethodArgument.BeanModel bean = argument.bean();
    if (bean == null) {
      return convert(argument, sent(argument, request));
    }
    return Objects.requireNonNull(bean.factory())
        .apply(bean.members().stream().map(member -> value(member, request)).toArray());
  }

  private @Nullable Object convert(MethodArgument argument, List<String> sent) {
    String fallback = argument.defaultValue();
    List<String> texts = sent.isEmpty() && fallback != null ? List.of(fallback) : sent;
    if (argument.shape().many()) {
      return collect(argument, texts.stream().map(text -> parse(argument, text)).toList());
    }
    if (texts.isEmpty()) {
      return absent(argument);
    }
    if (texts.size() > 1 && byName(argument)) {
      throw repeated(argument.key());
    }
    String text = texts.get(0);
    // An application's converter may tidy a blank String away.
    if (argument.element() == String.class && text.isBlank() && !converts(argument, texts)) {
      return absent(argument);
    }
    Object value = parse(argument, text);
    return argument.shape() == MethodArgument.Shape.OPTIONAL ? Optional.of(value) : value;
  }

  private @Nullable Object absent(MethodArgument argument) {
    boolean field = argument.source() == Source.FIELD;
    boolean primitive = argument.rawType().isPrimitive();
    if (!argument.has(BindingOption.INJECTED)
        && (field ? primitive : argument.inUrl() && endpoint.requires(argument))) {
      throw invalid(argument.key(), "is required");
    }
    if (argument.shape() == MethodArgument.Shape.OPTIONAL) {
      return Optional.empty();
    }
    Object own = byName(argument) ? null : Objects.requireNonNull(argument.converter()).absent();
    return own == null && !field ? argument.zero() : own;
  }

  private static Object parse(MethodArgument argument, String text) {
    ValueConverter converter = Objects.requireNonNull(argument.converter());
    Object value = converter.parse().apply(text);
    if (value == null) {
      throw invalid(argument.key(), "must be " + converter.expected());
    }
    return value;
  }

  private static Object collect(MethodArgument argument, List<Object> values) {
    return switch (argument.shape()) {
      case SET -> new LinkedHashSet<>(values);
      case SORTED_SET -> new TreeSet<>(values);
      case ARRAY -> {
        Object array = Array.newInstance(argument.element(), values.size());
        for (int i = 0; i < values.size(); i++) {
          Array.set(array, i, values.get(i));
        }
        yield array;
      }
      default -> new ArrayList<>(values);
    };
  }

  public static WebApplicationException repeated(String name) {
    return invalid(name, "must be given once");
  }

  public static WebApplicationException invalid(String name, String message) {
    return invalidValue(name, message).toException();
  }

  /** The 400 for one bad value, in the same form as that of a failed validation. */
  public static Problem invalidValue(String name, String message) {
    return Problem.of(400, "The value `" + name + "` " + message + ".")
        .with("errors", List.of(error(name, message)));
  }

  /** One entry of a problem's {@code errors}. */
  public static Map<String, String> error(String field, String message) {
    return new TreeMap<>(Map.of("field", field, "message", message));
  }
}
