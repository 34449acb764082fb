/** Explanations, near misses and the route log. */
@NullMarked
package dev.waypost.internal.explain;

import org.jspecify.annotations.NullMarked;
