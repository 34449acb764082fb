package dev.waypost.security;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Lifts the guards declared further out, and the fallback. Guards beside it or nearer still hold.
 *
 * <pre>{@code
 * @Route("account") @Authorize
 * public class Account {
 *   @POST @Route("sign-in") @AllowAnonymous
 *   public Response signIn(Login login) { ... }
 * }
 * }</pre>
 *
 * <p>It cannot lift {@code @RolesAllowed} or {@code @DenyAll}; under those it stops deployment.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.METHOD})
public @interface AllowAnonymous {}
