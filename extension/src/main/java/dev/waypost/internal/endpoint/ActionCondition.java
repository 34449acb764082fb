package dev.waypost.internal.endpoint;

import dev.waypost.When;

/**
 * One {@link When}.
 *
 * @param text what it asks for, in words; equal for equal conditions
 * @param inUrl whether a URL alone decides it
 */
public record ActionCondition(String text, boolean inUrl, When.Condition test) {}
