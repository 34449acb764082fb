package dev.waypost.internal.template;

import java.util.List;

/**
 * One constraint of a parameter, such as {@code range(1,20)}.
 *
 * @param name the name as registered; lower case for a built-in
 * @param arguments the trimmed arguments; for {@code regex}, the whole expression
 * @param check what runs
 */
public record InlineConstraint(String name, List<String> arguments, ConstraintCheck check) {
  /** Copies the arguments. */
  public InlineConstraint {
    arguments = List.copyOf(arguments);
  }

  boolean builtIn() {
    return check instanceof ValueCheck;
  }

  @Override
  public String toString() {
    return arguments.isEmpty() ? name : name + "(" + String.join(",", arguments) + ")";
  }
}
