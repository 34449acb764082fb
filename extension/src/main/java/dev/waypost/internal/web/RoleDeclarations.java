package dev.waypost.internal.web;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.waypost.internal.read.Annotations;
import dev.waypost.security.Authorize;
import jakarta.servlet.ServletContainerInitializer;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletException;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.AnnotatedElement;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Declares the roles that {@link Authorize} names, since Payara gives a caller no other. */
public final class RoleDeclarations implements ServletContainerInitializer {
  /** It stands for every declared role, so declaring more would let more callers in. */
  private static final Pattern ANY_ROLE = Pattern.compile("role-name\\s*>\\s*\\*\\s*<");

  /** For the container to call. */
  public RoleDeclarations() {}

  @Override
  public void onStartup(@Nullable Set<Class<?>> unused, ServletContext context)
      throws ServletException {
    String[] roles =
        WarClasses.of(context).classes().stream()
            .flatMap(
                type ->
                    Stream.<AnnotatedElement>concat(
                        Stream.of(type), Stream.of(type.getDeclaredMethods())))
            .flatMap(element -> Annotations.on(element, Authorize.class).stream())
            .flatMap(guard -> Stream.of(guard.roles()))
            .filter(role -> !role.isBlank())
            .distinct()
            .toArray(String[]::new);
    if (roles.length > 0 && !admitsAnyRole(context)) {
      context.declareRoles(roles);
    }
  }

  private static boolean admitsAnyRole(ServletContext context) throws ServletException {
    try (InputStream in = context.getResourceAsStream("/WEB-INF/web.xml")) {
      return in != null && ANY_ROLE.matcher(new String(in.readAllBytes(), ISO_8859_1)).find();
    } catch (IOException e) {
      throw new ServletException("WEB-INF/web.xml cannot be read.", e);
    }
  }
}
