package dev.waypost.routing;

import dev.waypost.internal.template.ConstraintRegistry;
import dev.waypost.internal.template.CostlyValueException;
import dev.waypost.internal.template.ExpansionException;
import dev.waypost.internal.template.ParsedTemplate;
import dev.waypost.internal.template.RequestPath;
import dev.waypost.internal.template.TemplateSyntaxException;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A route template that matches paths and builds links. Immutable and safe to share.
 *
 * <pre>{@code
 * RouteTemplate order = RouteTemplate.parse("orders/{id:int}");
 * order.match("/orders/7");                             // Optional[{id=7}]
 * order.expand(Map.of("id", 7, "page", 2), Map.of());   // "/orders/7?page=2"
 * }</pre>
 */
public final class RouteTemplate {
  private final ParsedTemplate template;

  private RouteTemplate(ParsedTemplate template) {
    this.template = template;
  }

  /**
   * Parses a template that may use the built-in constraints.
   *
   * @param text such as {@code orders/{id:int}}
   * @return the template
   * @throws RouteTemplateException if the text has a mistake
   */
  public static RouteTemplate parse(String text) {
    return parse(text, Map.of());
  }

  /**
   * Parses a template with separate defaults.
   *
   * @param text such as {@code orders/{id:int}}
   * @param defaults by name; one that has no parameter is a value of every match
   * @return the template
   * @throws RouteTemplateException if the text has a mistake, or a default contradicts it
   */
  public static RouteTemplate parse(String text, Map<String, String> defaults) {
    try {
      return new RouteTemplate(ParsedTemplate.parse(text, defaults, ConstraintRegistry.builtIn()));
    } catch (TemplateSyntaxException fault) {
      throw new RouteTemplateException(fault);
    }
  }

  /**
   * Matches a path. One that is malformed or past a limit matches nothing.
   *
   * @param rawPath the path, still percent-encoded, without a query
   * @return the decoded values and defaults, with keys that ignore case; empty for no match
   */
  public Optional<Map<String, String>> match(String rawPath) {
    try {
      @Nullable String[] values = template.match(RequestPath.of(rawPath), null);
      return values == null ? Optional.empty() : Optional.of(template.toMap(values));
    } catch (CostlyValueException tooCostly) {
      return Optional.empty();
    }
  }

  /**
   * Builds a link that matches back to the same values.
   *
   * @param values by name; null clears a name, and those that the template lacks form the query
   * @param ambient the current request's values, used up to the first one that is changed
   * @return the encoded path, with a leading slash, and the query if there is one
   * @throws LinkException if a value is missing or refused, or would not match back
   */
  public String expand(Map<String, ?> values, Map<String, ?> ambient) {
    try {
      return template.expand(values, ambient, null);
    } catch (ExpansionException fault) {
      throw new LinkException(String.valueOf(fault.getMessage()));
    }
  }

  /** {@return the template as it was written} */
  @Override
  public String toString() {
    return template.text();
  }

  ParsedTemplate parsed() {
    return template;
  }
}
