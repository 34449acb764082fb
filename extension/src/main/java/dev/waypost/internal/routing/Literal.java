package dev.waypost.internal.routing;

/**
 * Fixed text in a template.
 *
 * @param text the text as it reads once decoded, with braces no longer doubled
 */
public record Literal(String text) implements Part {}
