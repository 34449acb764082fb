package dev.waypost.internal.endpoint;

import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Middleware;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One middleware in a chain.
 *
 * @param branch which requests enter it; null for all
 * @param prefix the template that the branch's paths start with, if it has one
 * @param beforeResolvers whether it is entered between the role check and the resolvers
 */
public record MiddlewareRegistration(
    String name,
    Middleware middleware,
    @Nullable Predicate<Exchange> branch,
    @Nullable String prefix,
    boolean beforeResolvers) {}
