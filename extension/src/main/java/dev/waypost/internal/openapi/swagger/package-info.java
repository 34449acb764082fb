/** Adds the routes to the document that swagger-core serves. Loaded only where that is. */
@NullMarked
package dev.waypost.internal.openapi.swagger;

import org.jspecify.annotations.NullMarked;
