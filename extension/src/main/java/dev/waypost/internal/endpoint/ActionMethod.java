package dev.waypost.internal.endpoint;

import dev.waypost.internal.declaration.HandlerMethod;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import java.util.Set;

/**
 * A method that routes lead to, as read once from its annotations.
 *
 * @param verbs empty for a sub-resource locator
 * @param verbStated whether an annotation or the method's name gives the verb
 * @param routeNames the folded names of the route values that it can take
 * @param injected what the fields, setters and constructor of its class take from a request
 */
public record ActionMethod(
    HandlerMethod member,
    String controller,
    String name,
    Set<String> verbs,
    boolean verbStated,
    List<MethodArgument> arguments,
    Set<String> routeNames,
    List<MethodArgument> injected,
    List<MediaType> consumes,
    List<MediaType> produces,
    List<ActionCondition> conditions) {

  /** The same action as a subclass has it. */
  public ActionMethod servedBy(HandlerMethod heir) {
    return new ActionMethod(
        heir,
        controller,
        name,
        verbs,
        verbStated,
        arguments,
        routeNames,
        injected,
        consumes,
        produces,
        conditions);
  }

  public boolean locator() {
    return verbs.isEmpty();
  }
}
