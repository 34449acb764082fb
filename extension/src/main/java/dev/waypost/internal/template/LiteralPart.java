package dev.waypost.internal.template;

/**
 * Fixed text in a template.
 *
 * @param text the text as it reads once decoded, with braces no longer doubled
 */
public record LiteralPart(String text) implements TemplatePart {}
