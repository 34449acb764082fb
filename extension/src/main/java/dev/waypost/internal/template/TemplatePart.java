package dev.waypost.internal.template;

/** A piece of a template's segment. */
public sealed interface TemplatePart permits LiteralPart, ParameterPart {}
