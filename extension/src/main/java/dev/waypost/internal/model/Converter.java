package dev.waypost.internal.model;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Turns text into a value.
 *
 * @param parse gives null for text that is not such a value
 * @param width lower for types that take fewer texts; the narrowest overload wins
 * @param expected what the text must be, for the client
 */
public record Converter(Function<String, @Nullable Object> parse, int width, String expected) {}
