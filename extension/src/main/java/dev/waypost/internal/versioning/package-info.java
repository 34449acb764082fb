/** API versions: reading, checking, and choosing one for a request or a link. */
@NullMarked
package dev.waypost.internal.versioning;

import org.jspecify.annotations.NullMarked;
