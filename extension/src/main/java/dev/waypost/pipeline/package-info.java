/** What runs around a request: middleware, action filters and the exchange that they share. */
@NullMarked
package dev.waypost.pipeline;

import org.jspecify.annotations.NullMarked;
