/** Small helpers that know nothing of routes or requests, and that the stock parts may use too. */
@NullMarked
package dev.waypost.internal.support;

import org.jspecify.annotations.NullMarked;
