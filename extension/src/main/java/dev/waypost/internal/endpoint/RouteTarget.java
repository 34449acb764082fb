package dev.waypost.internal.endpoint;

/** What a template in the trie leads to. */
public sealed interface RouteTarget permits RouteEndpoint, ConventionTarget {}
