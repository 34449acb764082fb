package dev.waypost.internal.template;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A named value in a template.
 *
 * @param name the name as declared
 * @param rules the constraints in the order written
 * @param optional whether it is marked with {@code ?}
 * @param defaultValue the inline or separate default, if any
 * @param catchAll whether it takes the rest of the path
 * @param keepsSlashes whether links leave its slashes unencoded, as for {@code {**rest}}
 */
public record ParameterPart(
    String name,
    List<InlineConstraint> rules,
    boolean optional,
    @Nullable String defaultValue,
    boolean catchAll,
    boolean keepsSlashes)
    implements TemplatePart {
  /** Copies the rules. */
  public ParameterPart {
    rules = List.copyOf(rules);
  }
}
