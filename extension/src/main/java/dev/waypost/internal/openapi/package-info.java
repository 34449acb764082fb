/**
 * The endpoint table in OpenAPI's terms, as maps and lists that are valid in both 3.0 and 3.1. The
 * packages below put them into a library's document.
 */
@NullMarked
package dev.waypost.internal.openapi;

import org.jspecify.annotations.NullMarked;
