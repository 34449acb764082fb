package dev.waypost.rest;

import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * An HTML page, rendered by Jersey MVC from the template {@code controller/action}. Instances are
 * immutable.
 *
 * <pre>{@code
 * public View index() {                       // in ProductsController: products/index
 *   return View.of(Map.of("products", store.all()));
 * }
 * }</pre>
 *
 * <p>Needs {@code org.glassfish.jersey.ext:jersey-mvc} and one of its template engines.
 */
public final class View {
  private static final Pattern NAME = Pattern.compile("/?[\\w-]+([./][\\w-]+)*");

  private final Object model;
  private final @Nullable String name;

  private View(Object model, @Nullable String name) {
    this.model = model;
    this.name = name;
  }

  /** The action's own template, with a model. */
  public static View of(Object model) {
    return new View(Objects.requireNonNull(model, "model"), null);
  }

  /** Uses another of the controller's templates, or with a leading {@code /} any template. */
  public View named(String name) {
    if (!NAME.matcher(name).matches()) {
      throw new IllegalArgumentException(
          "A view's name is like edit or /shared/error, with no dot segments.");
    }
    return new View(model, name);
  }

  /** What the template is given. */
  public Object model() {
    return model;
  }

  /** The name given to {@link #named}; empty for the action's own template. */
  public Optional<String> name() {
    return Optional.ofNullable(name);
  }
}
