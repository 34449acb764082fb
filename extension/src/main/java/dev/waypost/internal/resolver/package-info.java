/** Resolvers: reading, checking and running. */
@NullMarked
package dev.waypost.internal.resolver;

import org.jspecify.annotations.NullMarked;
