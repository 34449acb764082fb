package dev.waypost.internal.endpoint;

import dev.waypost.internal.support.Lazy;
import dev.waypost.internal.template.ParsedTemplate;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A plain endpoint as the matcher sees it.
 *
 * @param rank its place on our scale, which matters only beside a route of ours
 * @param position its place in the order in which Jersey tries paths
 * @param matcher Jersey's own pattern: the values of a raw path, or null if it does not match
 * @param automatic whether Jersey added it, as it does to answer OPTIONS
 */
public record PlainRoute(
    PlainEndpoint endpoint,
    Lazy<ParsedTemplate> rank,
    int position,
    Function<String, @Nullable Map<String, String>> matcher,
    List<MediaType> consumes,
    List<MediaType> produces,
    boolean automatic) {}
