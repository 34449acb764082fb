package dev.waypost.internal.routing;

/** A piece of a template's segment. */
public sealed interface Part permits Literal, Parameter {}
