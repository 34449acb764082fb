package dev.waypost.internal.support;

import java.net.URI;
import org.jspecify.annotations.Nullable;

/**
 * The application's {@code baseUri} setting, which an exchange gives to packages that cannot see
 * the table.
 *
 * @param address null if the application has set none
 */
public record PublicRoot(@Nullable URI address) {}
