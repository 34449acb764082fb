/** The way into Jersey, and the only package that knows it. */
@NullMarked
package dev.waypost.internal.jersey;

import org.jspecify.annotations.NullMarked;
