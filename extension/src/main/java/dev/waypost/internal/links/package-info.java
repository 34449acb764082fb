/** Link generation. */
@NullMarked
package dev.waypost.internal.links;

import org.jspecify.annotations.NullMarked;
