package dev.waypost.internal.model;

/** What a template in the trie leads to. */
public sealed interface Destination permits RouteEndpoint, Convention {}
