/** Choosing the endpoint for a request, and building links that are sure to choose theirs. */
@NullMarked
package dev.waypost.internal.match;

import org.jspecify.annotations.NullMarked;
