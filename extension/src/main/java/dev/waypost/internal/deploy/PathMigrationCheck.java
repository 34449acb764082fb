package dev.waypost.internal.deploy;

import dev.waypost.internal.declaration.DeploymentErrors;
import dev.waypost.internal.declaration.HandlerMethod;
import dev.waypost.internal.declaration.JaxRsPath;
import dev.waypost.internal.declaration.ResourceIntrospector;
import dev.waypost.internal.endpoint.MethodArgument;
import dev.waypost.internal.endpoint.RouteEndpoint;
import dev.waypost.internal.template.ParameterPart;
import dev.waypost.internal.template.TemplateSyntaxException;
import java.math.BigDecimal;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;

/** Finds what would have meant something else under {@code @Path}. */
final class PathMigrationCheck {
  private static final Map<Class<?>, String> CONSTRAINTS =
      Map.of(
          int.class,
          "int",
          Integer.class,
          "int",
          long.class,
          "long",
          Long.class,
          "long",
          double.class,
          "double",
          Double.class,
          "double",
          BigDecimal.class,
          "decimal",
          UUID.class,
          "guid");

  private PathMigrationCheck() {}

  /** The same fault; if JAX-RS's patterns caused it, with the template to write as its fix. */
  static TemplateSyntaxException advise(TemplateSyntaxException fault) {
    String meant = JaxRsPath.withConstraints(fault.template());
    if (meant.equals(fault.template())) {
      return fault;
    }
    String source = meant.replace("\\", "\\\\").replace("\"", "\\\"");
    return new TemplateSyntaxException(
        fault.template(),
        fault.position(),
        "A route does not take the patterns of JAX-RS.",
        "Write `"
            + meant
            + "`"
            + (source.equals(meant) ? "" : ", in Java \"" + source + "\"")
            + ". Only a {**name} at the end takes slashes.");
  }

  static void warnOfLeadingSlash(
      HandlerMethod member, String own, String root, String prefix, DeploymentErrors mistakes) {
    if (own.startsWith("/") && !prefix.equals(root)) {
      mistakes.warn(
          member,
          "The leading slash drops the class's prefix: it is served at /%s, where @Path would serve /%s."
              .formatted(GroupRecorder.join(root, own), GroupRecorder.join(prefix, own)),
          "Write \"%s\" to keep the prefix, or \"~%s\" to drop it."
              .formatted(own.substring(1), own));
    }
  }

  static void check(RouteEndpoint endpoint, DeploymentErrors mistakes) {
    warnOfLostBody(endpoint, mistakes);
    for (MethodArgument argument : endpoint.target().arguments()) {
      ParameterPart parameter = endpoint.route().parameter(argument.key());
      if (argument.source() != MethodArgument.Source.PATH
          || parameter == null
          || !parameter.rules().isEmpty()) {
        continue;
      }
      String constraint = CONSTRAINTS.get(argument.rawType());
      if (constraint != null) {
        mistakes.warn(
            endpoint.member(),
            "A `%s` that does not convert is a 400, where @Path gave a 404."
                .formatted(parameter.name()),
            "Write {%s:%s} for the 404, or bind by name, without @PathParam, for the 400."
                .formatted(parameter.name(), constraint));
      } else if (parameter.catchAll()
          && parameter.defaultValue() == null
          && !argument.optional()
          && argument.rawType() == String.class) {
        mistakes.warn(
            endpoint.member(),
            "`%s` is null when the catch-all takes nothing, where @Path gave \"\"."
                .formatted(parameter.name()),
            "Add @DefaultValue(\"\"), or take an Optional.");
      }
    }
  }

  /** JAX-RS reads the body into the one parameter that has no annotation. */
  private static void warnOfLostBody(RouteEndpoint endpoint, DeploymentErrors mistakes) {
    List<MethodArgument> bare =
        endpoint.target().arguments().stream()
            .filter(
                argument ->
                    argument.source() == MethodArgument.Source.BODY
                        || (argument.source() == MethodArgument.Source.NAMED
                            && !endpoint.routeOnly(argument.key())))
            .toList();
    if (bare.size() == 1
        && endpoint.required().contains(bare.get(0))
        && (bare.get(0).rawType() == String.class || !endpoint.target().consumes().isEmpty())
        && !Collections.disjoint(
            ResourceIntrospector.statedVerbs(endpoint.member()), Set.of("POST", "PUT", "PATCH"))) {
      mistakes.warn(
          endpoint.member(),
          "`%s` is a required query value, where @Path would read it from the body."
              .formatted(bare.get(0).name()),
          "Mark it @Body or @QueryParam, or @FormParam for the field of a form.");
    }
  }
}
