/** Chooses the endpoint for a request. */
@NullMarked
package dev.waypost.internal.matching;

import org.jspecify.annotations.NullMarked;
