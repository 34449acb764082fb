package dev.waypost.internal.servlet;

import dev.waypost.internal.declaration.AnnotationFinder;
import dev.waypost.security.Authorize;
import jakarta.servlet.ServletContainerInitializer;
import jakarta.servlet.ServletContext;
import java.lang.reflect.AnnotatedElement;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Declares the roles that {@link Authorize} names, since Payara gives a caller no other. */
public final class RoleDeclarationInitializer implements ServletContainerInitializer {
  /** For the container to call. */
  public RoleDeclarationInitializer() {}

  @Override
  public void onStartup(@Nullable Set<Class<?>> unused, ServletContext context) {
    String[] roles =
        WarScanner.of(context).classes().stream()
            .flatMap(
                type ->
                    Stream.<AnnotatedElement>concat(
                        Stream.of(type), Stream.of(type.getDeclaredMethods())))
            .flatMap(element -> AnnotationFinder.on(element, Authorize.class).stream())
            .flatMap(guard -> Stream.of(guard.roles()))
            .filter(role -> !role.isBlank())
            .distinct()
            .toArray(String[]::new);
    if (roles.length > 0 && !admitsAnyRole(context)) {
      context.declareRoles(roles);
    }
  }

  /** The role {@code *} is every declared one, so declaring more would let more callers in. */
  private static boolean admitsAnyRole(ServletContext context) {
    return WebXmlReader.rules(context, List.of()).rules().stream()
        .map(rule -> rule.need().roles())
        .anyMatch(roles -> roles != null && roles.contains("*"));
  }
}
