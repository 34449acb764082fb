package dev.waypost.internal.support;

import java.util.List;

/** The full names of the cookies that the application's schemes say they read. */
public record SchemeCookies(List<String> names) {}
