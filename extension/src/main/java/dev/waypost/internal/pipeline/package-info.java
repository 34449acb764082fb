/** The steps of a request, with its exchange, middleware and action filters. */
@NullMarked
package dev.waypost.internal.pipeline;

import org.jspecify.annotations.NullMarked;
