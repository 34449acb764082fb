/**
 * What happens to one request: its exchange, the middleware chain, authorization and action
 * filters.
 */
@NullMarked
package dev.waypost.internal.pipeline;

import org.jspecify.annotations.NullMarked;
