/** Waypost's workings. Nothing here or below is API. */
@NullMarked
package dev.waypost.internal;

import org.jspecify.annotations.NullMarked;
