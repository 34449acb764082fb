package dev.waypost.security;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Repeatable;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Guards a class, with its children, or a method. The caller must be known and meet all that is
 * named.
 *
 * <pre>{@code
 * @Authorize                                 // anyone who is signed in
 * @Authorize(roles = {"admin", "root"})      // either role
 * @Authorize(policy = "owner", schemes = "bearer")
 * }</pre>
 *
 * <p>All guards in scope must pass, for one identity. No caller is a 401, and a caller who fails is
 * a 403. It also works on plain resources, and on an annotation of your own.
 */
@Documented
@Repeatable(Authorize.List.class)
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.METHOD})
public @interface Authorize {
  /** The caller needs one of these roles. */
  String[] roles() default {};

  /** The caller needs one of these names; letter case counts. */
  String[] users() default {};

  /** The name of an {@link AccessPolicy} that must allow the call. */
  String policy() default "";

  /** The caller must come by one of these schemes, instead of the default one. */
  String[] schemes() default {};

  /** Holds repeated guards; the compiler writes it. */
  @Documented
  @Retention(RetentionPolicy.RUNTIME)
  @Target({ElementType.TYPE, ElementType.METHOD})
  @interface List {
    /** The guards. */
    Authorize[] value();
  }
}
