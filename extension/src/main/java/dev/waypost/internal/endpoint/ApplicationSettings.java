package dev.waypost.internal.endpoint;

import dev.waypost.LetterCase;
import java.net.URI;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The application's choices that are not about one route.
 *
 * @param urlRules whether the WAR has a {@code security-constraint}
 */
public record ApplicationSettings(
    LetterCase letterCase,
    @Nullable URI baseUri,
    Duration middlewareTimeout,
    boolean development,
    boolean urlRules) {}
